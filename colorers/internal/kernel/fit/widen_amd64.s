//go:build !race && !purego && !counted

#include "go_asm.h"
#include "textflag.h"

// func widenAVX2(result, wide []uint32, narrow []uint8, large uint8) (highest uint32)
TEXT ·widenAVX2(SB), NOSPLIT, $0-84
	MOVQ         result_base+0(FP), DI
	MOVQ         wide_base+24(FP), DX
	MOVQ         narrow_base+48(FP), SI
	MOVQ         narrow_len+56(FP), CX
	MOVBLZX      large+72(FP), AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	VPXOR        Y0, Y0, Y0
	SUBL         $const_firstLargeSlot, AX
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4                    // from a slot to its color

next:
	VPMOVZXBD (SI), Y1
	VPCMPEQD  Y1, Y3, Y2
	VPTEST    Y2, Y2
	JEQ       store           // reading a fresh page before writing it would fault twice
	VPADDD    (DX), Y4, Y5
	VPBLENDVB Y2, Y5, Y1, Y1

store:
	VMOVDQU Y1, (DI)
	VPMAXUD Y1, Y0, Y0
	ADDQ    $8, SI
	ADDQ    $32, DI
	ADDQ    $32, DX
	SUBQ    $8, CX
	JNE     next

	VEXTRACTI128 $1, Y0, X1
	VPMAXUD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMAXUD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMAXUD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, highest+80(FP)
	VZEROUPPER
	RET
