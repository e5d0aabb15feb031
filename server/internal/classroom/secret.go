package classroom

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Crockford's alphabet has 5 bits to a character, and none that is mistaken for another.
const (
	alphabet     = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
	secretLength = 26
	codeLength   = 8
)

func randomText(length int) string {
	text := make([]byte, length)
	_, _ = rand.Read(text) // It never fails.
	return spell(text)
}

// keyedSecret lets any replica answer a repeated join with the first secret, which is stored nowhere.
// The assignment's id is random and never leaves the server.
func keyedSecret(assignmentID, name, key string) string {
	sum := sha256.Sum256([]byte(assignmentID + "\x00" + name + "\x00" + key))
	return spell(sum[:secretLength])
}

// spell turns each byte into a character, in place.
func spell(text []byte) string {
	for i, b := range text {
		text[i] = alphabet[b%32]
	}
	return string(text)
}

// randomSeed cannot be guessed, so practice does not lead to an assignment's variants.
func randomSeed() uint64 {
	var seed [8]byte
	_, _ = rand.Read(seed[:])
	return binary.LittleEndian.Uint64(seed[:])
}

// canonical undoes what typing does to a code or a secret.
func canonical(typed string) string {
	return strings.Map(func(r rune) rune {
		switch r = unicode.ToUpper(r); {
		case unicode.IsSpace(r) || unicode.Is(unicode.Dash, r):
			return -1
		case r == 'O':
			return '0'
		case r == 'I' || r == 'L':
			return '1'
		}
		return r
	}, norm.NFKC.String(typed))
}

func isCode(code string) bool { return len(code) == codeLength && strings.Trim(code, alphabet) == "" }

func showCode(code string) string { return code[:codeLength/2] + "-" + code[codeLength/2:] }

// hash needs no salt or stretching, as a secret is 130 random bits. Stored rows rest on it.
func hash(secret string) string {
	sum := sha256.Sum256([]byte(canonical(secret)))
	return hex.EncodeToString(sum[:])
}
