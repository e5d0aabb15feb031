//go:build !purego

#include "textflag.h"

// SUM leaves the sum of the lanes of Y0 and Y1 in X0.
#define SUM \
	VADDPD       Y1, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPD       X1, X0, X0; \
	VHADDPD      X0, X0, X0

// func dotAVX(x, y []float64) float64
TEXT ·dotAVX(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

eight:
	CMPQ        CX, $8
	JLT         sum
	VMOVUPD     (SI), Y2
	VMOVUPD     32(SI), Y3
	VFMADD231PD (DI), Y2, Y0
	VFMADD231PD 32(DI), Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JMP         eight

sum:
	SUM

one:
	DECQ        CX
	JLT         done
	VMOVSD      (SI)(CX*8), X2
	VFMADD231SD (DI)(CX*8), X2, X0
	JMP         one

done:
	VZEROUPPER
	MOVSD X0, ret+48(FP)
	RET

// func addScaledAVX(y, x []float64, alpha float64)
TEXT ·addScaledAVX(SB), NOSPLIT, $0-56
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD alpha+48(FP), Y0

four:
	CMPQ        CX, $4
	JLT         one
	VMOVUPD     (DI), Y1
	VFMADD231PD (SI), Y0, Y1
	VMOVUPD     Y1, (DI)
	ADDQ        $32, SI
	ADDQ        $32, DI
	SUBQ        $4, CX
	JMP         four

one:
	DECQ        CX
	JLT         done
	VMOVSD      (DI)(CX*8), X1
	VFMADD231SD (SI)(CX*8), X0, X1
	VMOVSD      X1, (DI)(CX*8)
	JMP         one

done:
	VZEROUPPER
	RET

#define ACCUMULATE(offset, left, right) \
	VBROADCASTSD offset(SI), Y10; \
	VFMADD231PD  Y8, Y10, left;   \
	VFMADD231PD  Y9, Y10, right

#define STORE(left, right) \
	VMOVUPD left, (DI);    \
	VMOVUPD right, 32(DI); \
	ADDQ    DX, DI

// func tileAVX(c, a, b *float64, k, stride int)
TEXT ·tileAVX(SB), NOSPLIT, $0-40
	MOVQ   c+0(FP), DI
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), BX
	MOVQ   k+24(FP), CX
	MOVQ   stride+32(FP), DX
	SHLQ   $3, DX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7

loop:
	VMOVUPD (BX), Y8
	VMOVUPD 32(BX), Y9
	ACCUMULATE(0, Y0, Y1)
	ACCUMULATE(8, Y2, Y3)
	ACCUMULATE(16, Y4, Y5)
	ACCUMULATE(24, Y6, Y7)
	ADDQ    DX, SI
	ADDQ    DX, BX
	DECQ    CX
	JNZ     loop
	STORE(Y0, Y1)
	STORE(Y2, Y3)
	STORE(Y4, Y5)
	STORE(Y6, Y7)
	VZEROUPPER
	RET

#define REFLECT(offset, total) \
	VMOVUPD      offset(DI)(AX*8), Y4;     \
	VFNMADD231PD offset(SI)(AX*8), Y2, Y4; \
	VFNMADD231PD offset(BX)(AX*8), Y3, Y4; \
	VMOVUPD      Y4, offset(DI)(AX*8);     \
	VFMADD231PD  offset(DX)(AX*8), Y4, total

// func reflectRowAVX(row, v, w, u *float64, n int, alpha, beta float64) float64
TEXT ·reflectRowAVX(SB), NOSPLIT, $0-64
	MOVQ         row+0(FP), DI
	MOVQ         v+8(FP), SI
	MOVQ         w+16(FP), BX
	MOVQ         u+24(FP), DX
	MOVQ         n+32(FP), CX
	VBROADCASTSD alpha+40(FP), Y2
	VBROADCASTSD beta+48(FP), Y3
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	XORQ         AX, AX

loop:
	REFLECT(0, Y0)
	REFLECT(32, Y1)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  loop
	SUM
	VZEROUPPER
	MOVSD X0, ret+56(FP)
	RET

// TURN stores c carry + s next, and carries c next - s carry on to the next row.
#define TURN(offset, carry) \
	VMULPD       offset(DI)(DX*1), Y3, Y4; \
	VMULPD       offset(DI)(DX*1), Y2, Y5; \
	VFMADD231PD  carry, Y2, Y4;            \
	VFNMADD213PD Y5, Y3, carry;            \
	VMOVUPD      Y4, offset(DI)

// func sweepAVX(y, last *float64, count, stride int)
TEXT ·sweepAVX(SB), NOSPLIT, $0-32
	MOVQ    y+0(FP), DI
	MOVQ    last+8(FP), SI
	MOVQ    count+16(FP), CX
	MOVQ    stride+24(FP), DX
	SHLQ    $3, DX
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1

loop:
	VBROADCASTSD (SI), Y2
	VBROADCASTSD 8(SI), Y3
	TURN(0, Y0)
	TURN(32, Y1)
	ADDQ         DX, DI
	SUBQ         $16, SI
	DECQ         CX
	JNZ          loop
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	VZEROUPPER
	RET

// func reflectStripAVX(y, v *float64, n int)
TEXT ·reflectStripAVX(SB), NOSPLIT, $0-24
	MOVQ   y+0(FP), DI
	MOVQ   v+8(FP), SI
	MOVQ   n+16(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	XORQ   AX, AX

gather:
	VBROADCASTSD (SI)(AX*8), Y2
	VFMADD231PD  (DI), Y2, Y0
	VFMADD231PD  32(DI), Y2, Y1
	ADDQ         $64, DI
	INCQ         AX
	CMPQ         AX, CX
	JLT          gather

spread:
	SUBQ         $64, DI
	VBROADCASTSD -8(SI)(CX*8), Y2
	VMOVUPD      (DI), Y3
	VMOVUPD      32(DI), Y4
	VFNMADD231PD Y0, Y2, Y3
	VFNMADD231PD Y1, Y2, Y4
	VMOVUPD      Y3, (DI)
	VMOVUPD      Y4, 32(DI)
	DECQ         CX
	JNZ          spread
	VZEROUPPER
	RET
