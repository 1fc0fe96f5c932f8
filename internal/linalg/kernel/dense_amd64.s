//go:build !purego

#include "textflag.h"

// Both kernels walk x in SI and y in DI with CX entries left, sixteen at a
// time, then four, then one. Neither fuses a multiplication with an addition,
// which the Go twins could not match cheaply.

#define ADVANCE(entries) \
	ADDQ $(8*entries), SI; \
	ADDQ $(8*entries), DI; \
	SUBQ $entries, CX

#define AXPY4(offset) \
	VMULPD  offset(SI), Y0, Y1; \
	VADDPD  offset(DI), Y1, Y1; \
	VMOVUPD Y1, offset(DI)

#define DOT4(offset, sum) \
	VMOVUPD offset(SI), Y4;     \
	VMULPD  offset(DI), Y4, Y4; \
	VADDPD  Y4, sum, sum

// func axpyAVX2(a float64, x, y []float64)
TEXT ·axpyAVX2(SB), NOSPLIT, $0-56
	VBROADCASTSD a+0(FP), Y0
	MOVQ         x_base+8(FP), SI
	MOVQ         x_len+16(FP), CX
	MOVQ         y_base+32(FP), DI

sixteen:
	CMPQ CX, $16
	JLT  four
	AXPY4(0)
	AXPY4(32)
	AXPY4(64)
	AXPY4(96)
	ADVANCE(16)
	JMP  sixteen

four:
	CMPQ CX, $4
	JLT  one
	AXPY4(0)
	ADVANCE(4)
	JMP  four

one:
	TESTQ  CX, CX
	JEQ    done
	VMULSD (SI), X0, X1
	VADDSD (DI), X1, X1
	VMOVSD X1, (DI)
	ADVANCE(1)
	JMP    one

done:
	VZEROUPPER
	RET

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

sixteen:
	CMPQ CX, $16
	JLT  joinVectors
	DOT4(0, Y0)
	DOT4(32, Y1)
	DOT4(64, Y2)
	DOT4(96, Y3)
	ADVANCE(16)
	JMP  sixteen

joinVectors:
	VADDPD Y1, Y0, Y0
	VADDPD Y3, Y2, Y2
	VADDPD Y2, Y0, Y0

four:
	CMPQ CX, $4
	JLT  joinLanes
	DOT4(0, Y0)
	ADVANCE(4)
	JMP  four

joinLanes:
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VUNPCKHPD    X0, X0, X1
	VADDSD       X1, X0, X0

one:
	TESTQ  CX, CX
	JEQ    done
	VMOVSD (SI), X1
	VMULSD (DI), X1, X1
	VADDSD X1, X0, X0
	ADVANCE(1)
	JMP    one

done:
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET
