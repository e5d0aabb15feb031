// Package static holds the browser bundle, which `npm run build` in web/ writes to dist/.
package static

import "embed"

// Files holds the bundle under dist/.
//
//go:embed dist
var Files embed.FS
