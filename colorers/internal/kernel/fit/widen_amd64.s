//go:build !race && !purego

#include "go_asm.h"
#include "textflag.h"

// func widenAVX2(wide []uint32, narrow []uint8) (highest uint32)
TEXT ·widenAVX2(SB), NOSPLIT, $0-52
	MOVQ         wide_base+0(FP), DI
	MOVQ         narrow_base+24(FP), SI
	MOVQ         narrow_len+32(FP), CX
	MOVL         $const_Large, AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	VPXOR        Y0, Y0, Y0

next:
	VPMOVZXBD (SI), Y1
	VPCMPEQD  Y1, Y3, Y2
	VPTEST    Y2, Y2
	JEQ       store           // reading a fresh page before writing it would fault twice
	VPBLENDVB Y2, (DI), Y1, Y1

store:
	VMOVDQU Y1, (DI)
	VPMAXUD Y1, Y0, Y0
	ADDQ    $8, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNE     next

	VEXTRACTI128 $1, Y0, X1
	VPMAXUD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMAXUD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMAXUD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, highest+48(FP)
	VZEROUPPER
	RET
