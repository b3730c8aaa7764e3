//! Each manual's commands, with their arguments in order.
//!
//! An entry is one or more codes joined by `/`, then its arguments:
//!
//! | Word | Argument |
//! |---|---|
//! | `x`, `y` | a coordinate: one byte, or two on the KIT, eDIP320 and eDIPTFT |
//! | `area` | two corners |
//! | `n`, `3-9` | a byte: any, or in this range |
//! | `nn`, `nnnn` | 16 or 32 bits, low byte first |
//! | `c`, `C` | a colour of the eDIPTFT: 0 or 1 to 32, or 255 for no change |
//! | `text` | a string |
//! | `data` | a count, then that many bytes |
//! | `words` | a count, then that many times 16 bits |
//! | `g16` | a picture in the G16 format |
//! | `blh` | a picture: width, height and rows |
//! | `list` | 100 bytes |
//!
//! A `!` before the codes marks commands that are read but whose effect is not simulated.

use fascia_panel::Family;

/// The tables that make up a family's command set.
pub(super) fn tables(family: Family) -> &'static [&'static str] {
    match family {
        Family::Edip => &[
            ALL, CLIPBOARD, EIGHT_BIT, TOUCH, MENUS, PORTS, MONOCHROME, EDIP,
        ],
        Family::Plug => &[
            ALL, CLIPBOARD, EIGHT_BIT, TOUCH, MENUS, PORTS, MONOCHROME, PLUG,
        ],
        Family::Elabel => &[ALL, CLIPBOARD, EIGHT_BIT, ELABEL],
        Family::Kit => &[ALL, CLIPBOARD, TOUCH, MENUS, PORTS, KIT],
        Family::Edip240 => &[ALL, CLIPBOARD, TOUCH, MENUS, EARLY_EDIP, EDIP240],
        Family::Edip320 => &[ALL, CLIPBOARD, TOUCH, MENUS, EARLY_EDIP, EDIP320],
        Family::EdipTft => &[ALL, TOUCH, PORTS, EDIP_TFT],
        Family::UniTfts => &[],
    }
}

/// Whether coordinates have two bytes.
pub(super) fn is_wide(family: Family) -> bool {
    matches!(family, Family::Kit | Family::Edip320 | Family::EdipTft)
}

const ALL: &str = "
    TP 1-255 1-255; TS/TR/TA/TE; ZT text
    DL/DI
    GZ 1-15 1-15; GP/GW x y; GD/GR x y x y; RL/RI area
    ZL/ZC/ZR x y text; UI x y n
    SB data; SV; X n; MN n
";

const CLIPBOARD: &str = "DA/DE; CB/CR; CS area; CK x y";

const EIGHT_BIT: &str = "
    TV/TJ/TI; SJ/SI; YS n
    ZF 0-15; ZZ/UZ 1-4 1-4; ZY 0-15; ZJ n; RM/RO area 0-15
";

const TOUCH: &str = "
    TC 0-1; DS; RS area
    AT/AK area n n text; AH area
    AR n; AA/AI/AS 0-1; AN/AX 1-255; AP 1-255 0-1; AL n 0-1; AV x y 0-1
    MT n; MG n n; ME/MA/MJ n n n; MS 0-1
";

// What all touch panels but the eDIPTFT have.
const MENUS: &str = "
    QZ 0-15; QL/QI area; AU/AJ x y n n n text; AD area 1-15
    MM n; NT 0-2; !ND x y n text; !NN/NP/NS/NA; !NM n; !AM area n n n text
";

const PORTS: &str = "YR 0-8; YA/YI 0-1; YW 0-8 n; MP/MB n";

const MONOCHROME: &str = "
    DO 0-3; DC/DN; !DG n
    GV 1-3; GB/ZB/UB 0-3; ZV/UV 1-5
    UC x y; UL x y blh; UH area
    BR/BL/BO/BU 1-32 area n n 0-3 n; BD 1-32 0-1; BA 1-32 n; BZ/BS/AB 1-32; AQ 0-2
    QR/QE area; QM/QP area 0-15
    NF 0-15; NZ 1-4 1-4; NY/AY 0-15; NW 0-1; AG 1-255
    MD 1-4 1-3 n n n; MZ 1-4 n
    YL n; Y@; YD 1-8 0-1 n
";

const EDIP: &str = "
    DK 0-45; RR/RT area 0-18; ZW/UW 0-1
    AE 0-18; AF 0-31; AZ 1-8 1-8; AW 0-3; !@
    YH 0-100; YZ 0-31; YM 0-8; !YE n n 0-2
    KA n; PD 0-2 0-1
";

const PLUG: &str = "
    !DR; DZ 0-3 0-31; DW nn 0-150 nn 0-150; DX n nn; DV nn nn; DY 0-1
    RR/RT area 0-16; ZW/UW 0-3
    AE 0-16; AF 0-15; AZ 1-4 1-4; AW 0-1
    YH 0-150; YN/YP; !YB 1-32; YM n; YO 0-0 nn n n; MV 0-19
    +R nnnn n 0-1; +S 0-3 0-1 0-1; +I n 0-1
    VA 0-1; VD 1-2; VE 1-2 text; VS/VT n; VK 1-2 n n n; VF n 0-15; VZ n 1-4 1-4; VW n 0-1
    !V@ 1-2 nn; !VB n 1-20; !VR 1-2; !VG n x y; !VO 128-128 n n 0-4; !VU 128-128 list
";

// The BLG format of `UL` and `UH` is not documented.
const ELABEL: &str = "
    DO 0-1; DU; DZ n n; DF 1-4
    FZ/FM/FR/FU 0-4 0-4; FG 0-4; RF area 0-4; RR area 1-9; ZW/UW 0-1
    !UL x y; !UH area
    PD 1-2; !PM 1-2 n n; PZ n n n; KA n
";

// The BH7 format of `UL` is not documented. A colour is 0 to 15, plus an attribute, or 64.
const KIT: &str = "
    TM 0-2; TZ 0-1; TN/TI; TF 1-6; TY n; TW area 0-3; !TX; !TD n n
    DF 0-64; DU 0-2; RF area 0-64; RM/RO area 0-16; RT area 1-20
    FT/FD/FG/FZ/FU/FA 0-64 0-64; FO/FB/FN 0-64 0-64 0-64; FR/FE 0-64 0-64 0-64 0-64
    FP 0-15 0-15 0-15 0-15; FV 1-2 0-64 0-64
    GM/ZM/UM 0-16; ZF/AF/NF 1-23; ZZ/UZ/AZ/NZ 1-8 1-8; ZY/AY/NY n; ZW/UW/AW/NW 0-3
    !UL x y; UH; UA 0-48; UP 0-3; UT 0-1
    BR/BL/BO/BU 1-16 area n n 0-3 n; BD 1-16 0-1; BA 1-16 n; BZ/BS/AB 1-16; AQ 0-1
    CN 1-2; CP 0-2; QO/QS area; QF 0-15; QE 0-15 0-15; !QR 0-15 0-15 0-3 n
    AC/AG 1-80 1-80 n n text; AE 0-20; !@
    MX/MV/MC n; ML/MU n n n; MD 1-16 1-3 n n n; MZ 1-16 n
    YL 0-2; YS 1-255; !YM 0-8 0-8 0-7; PI/PD; PS 0-40
    ER n 1-255; EW n data; !LB/LD data; !IR n 1-255; !IW n data
    VA 0-1; VD/VS/VT 1-2; VE 1-2 text; VK 1-2 n n n; VF 1-2 1-23; VZ 1-2 1-8 1-8; VM 1-2 0-16
    VW 1-2 0-3; !V@ 1-2 text; !VB 1-2; !VG 1-2 x y; !VR/VL/VO/VU 1-2 area n n 0-3 n
";

// The eDIP240's manual, as far as the known pages of the eDIP320's agree with it or are silent.
const EARLY_EDIP: &str = "
    TV; SI; KA n; YS/YL n; YH 0-100; !@
    ZY/AY/NY n; GV 1-3; ZB/UB 0-2; ZV/UV 1-5; UC x y; UW 0-3
    RM/RO/QM area 0-15; RR/RT area 0-18; AE 0-18; AG 1-255; AQ 0-2; NW 0-1
    BR/BL/BO/BU 1-32 area n n 0-3 n; BD 1-32 0-1; BA 1-32 n; BZ/BS/AB 1-32
    MD 1-4 1-3 n n n; MZ 1-4 n
";

const EDIP240: &str = "
    DC/DN; ZF/AF/NF 0-16; ZZ/UZ/AZ/NZ 1-4 1-4; ZW/AW 0-1
    UL x y blh; UH area; YW 0-7 n
";

// The picture format of `UL` and `UH` is on no page that is known.
const EDIP320: &str = "
    ZF/AF/NF 0-31; ZZ/UZ/AZ/NZ 1-8 1-8; ZW/AW 0-3; ZM/GM/UM 0-15; UX 0-1
    !UL x y; !UH area
";

// Only a model that can turn its picture takes `DO`.
const EDIP_TFT: &str = "
    FT/FD/FZ/FG/FM/FU/FW/FX/FI/FA c c; FR/FB c c c; FC c c c c; FE c c c c c c; FV 1-2 c c
    FP 1-32 n n n; DO 0-3; DF C; RF area C
    !TW 1-2 n n n n; TV/TJ/TI; !TQ
    ZF/AF/BF/IF n; ZZ/UZ/AZ/BZ/IZ/WZ 1-8 1-8; ZY/AY/BY/IY 0-15 0-15; ZW/UW/AW/BW/IW/WW 0-3
    ZJ n; !ZB area 1-9 text; ST 0-0
    GM n; GS x y; !GX/GY n words
    RC area x y; RM/RO area 1-20; RE 1-20 0-3; RR area
    UX/WX 0-1; UT/WT 0-3; UL x y g16; UR; UH area
    !WI x y n n; !WD 1-4 x y n 1-7 n; !WY 1-4 1-7; !WC/WF/WM 1-4 n; !WN/WP/WL 1-4
    BM 0-20; BE 1-255; BB n; BR/BL/BO/BU 1-20 area 0-254 0-254 0-7
    BA 1-20 n; BN/BS/AB 1-20; BD 1-20 0-1; !BX 1-20 x y text; AQ 0-2
    !IP 1-4 x y n 0-3 0-254 0-254; !IA 1-4 n; !IN/IS/A+ 1-4; !ID 1-4 0-1; !IX 1-4 x y text
    MX/MC/MV n; ML/MU n n n; MK 0-15; MW/MR; MD 1-4 1-3 n n n; MZ 1-4 n
    !V@ 1-2 nn; VA 0-1; VD/VS/VT 1-2; VK 1-2 n n n; !VM 0-19 n; !VB 1-2 1-20; !V+ 1-2 1-4; !VR 1-2
    VF 1-2 n; VZ 1-2 1-8 1-8; VY 1-2 0-15 0-15; VW 1-2 0-3; VE 1-2 text; !VG 1-2 x y
    YH 0-100; YN/YP/Y@; YZ 0-31; YL/YS n; !YB 1-20; !Y+ 1-4
    !YM 0-8 0-8 0-15; YD 1-8 0-1 n; YX 0-64 n; !YE n n 0-2; KA n; SJ/SI
    AE 0-20 0-3; AC n 0-3 1-8 1-8; AO 0-15 0-15; AU/AJ x y n n text; !AD area 1-15 C; AG 1-255; !A@
";
