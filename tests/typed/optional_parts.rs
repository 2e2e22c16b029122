//! Rules with many optional parts, which CHAF cuts into pieces that actions must never see.

use crate::both_paths;

#[marpa_derive::grammar]
mod seven {
    rules! {
        pub parts = a:r"a"? b:r"b"* c:count d:r"d"? e:count_e f:r"f"? g:r"g"? => parts;
        count = marks:r"c"* => count;
        count_e = marks:r"e"* => count;
    }
}

struct Flags;

impl<'i> seven::Actions<'i> for Flags {
    type Parts = [bool; 7];
    type Count = usize;

    fn parts(
        &mut self,
        a: Option<&'i str>,
        b: Vec<&'i str>,
        c: usize,
        d: Option<&'i str>,
        e: usize,
        f: Option<&'i str>,
        g: Option<&'i str>,
    ) -> [bool; 7] {
        [a == Some("a"), b == ["b"], c == 1, d == Some("d"), e == 1, f == Some("f"), g == Some("g")]
    }

    fn count(&mut self, marks: Vec<&'i str>) -> usize {
        marks.len()
    }
}

#[test]
fn every_subset_of_seven_parts_reaches_its_own_parameter() {
    for subset in 0..1 << 7 {
        let present: [bool; 7] = std::array::from_fn(|part| subset >> part & 1 == 1);
        let text: String =
            "abcdefg".chars().zip(present).filter(|it| it.1).map(|it| it.0).collect();
        for parser in both_paths!(seven::PartsParser) {
            assert_eq!(parser.parse(&text, &mut Flags), Ok(present), "{text:?}");
        }
    }
}

/// A rule with one optional token for each label and pattern.
macro_rules! optional_tokens {
    ($($name:ident $pattern:tt)*) => {
        #[marpa_derive::grammar]
        mod many {
            rules! {
                skip " ";
                pub parts = $($name:$pattern?)* => parts;
            }
        }

        impl<'i> many::Actions<'i> for Flags {
            type Parts = Vec<Option<&'i str>>;

            fn parts(&mut self, $($name: Option<&'i str>),*) -> Self::Parts {
                vec![$($name),*]
            }
        }
    };
}

optional_tokens! {
    p0 r"0" p1 r"1" p2 r"2" p3 r"3" p4 r"4" p5 r"5" p6 r"6" p7 r"7"
    p8 r"8" p9 r"9" p10 r"10" p11 r"11" p12 r"12" p13 r"13" p14 r"14" p15 r"15"
    p16 r"16" p17 r"17" p18 r"18" p19 r"19" p20 r"20" p21 r"21" p22 r"22" p23 r"23"
    p24 r"24" p25 r"25" p26 r"26" p27 r"27" p28 r"28" p29 r"29" p30 r"30" p31 r"31"
    p32 r"32" p33 r"33" p34 r"34" p35 r"35" p36 r"36" p37 r"37" p38 r"38" p39 r"39"
    p40 r"40" p41 r"41" p42 r"42" p43 r"43" p44 r"44" p45 r"45" p46 r"46" p47 r"47"
    p48 r"48" p49 r"49" p50 r"50" p51 r"51" p52 r"52" p53 r"53" p54 r"54" p55 r"55"
    p56 r"56" p57 r"57" p58 r"58" p59 r"59" p60 r"60" p61 r"61" p62 r"62" p63 r"63"
    p64 r"64" p65 r"65" p66 r"66" p67 r"67" p68 r"68" p69 r"69" p70 r"70" p71 r"71"
    p72 r"72" p73 r"73" p74 r"74" p75 r"75" p76 r"76" p77 r"77" p78 r"78" p79 r"79"
    p80 r"80" p81 r"81" p82 r"82" p83 r"83" p84 r"84" p85 r"85" p86 r"86" p87 r"87"
    p88 r"88" p89 r"89" p90 r"90" p91 r"91" p92 r"92" p93 r"93" p94 r"94" p95 r"95"
    p96 r"96" p97 r"97" p98 r"98" p99 r"99" p100 r"100" p101 r"101" p102 r"102" p103 r"103"
    p104 r"104" p105 r"105" p106 r"106" p107 r"107" p108 r"108" p109 r"109" p110 r"110" p111 r"111"
    p112 r"112" p113 r"113" p114 r"114" p115 r"115" p116 r"116" p117 r"117" p118 r"118" p119 r"119"
    p120 r"120" p121 r"121" p122 r"122" p123 r"123" p124 r"124" p125 r"125" p126 r"126" p127 r"127"
    p128 r"128" p129 r"129" p130 r"130" p131 r"131" p132 r"132" p133 r"133" p134 r"134" p135 r"135"
    p136 r"136" p137 r"137" p138 r"138" p139 r"139" p140 r"140" p141 r"141" p142 r"142" p143 r"143"
    p144 r"144" p145 r"145" p146 r"146" p147 r"147" p148 r"148" p149 r"149" p150 r"150" p151 r"151"
    p152 r"152" p153 r"153" p154 r"154" p155 r"155" p156 r"156" p157 r"157" p158 r"158" p159 r"159"
    p160 r"160" p161 r"161" p162 r"162" p163 r"163" p164 r"164" p165 r"165" p166 r"166" p167 r"167"
    p168 r"168" p169 r"169" p170 r"170" p171 r"171" p172 r"172" p173 r"173" p174 r"174" p175 r"175"
    p176 r"176" p177 r"177" p178 r"178" p179 r"179" p180 r"180" p181 r"181" p182 r"182" p183 r"183"
    p184 r"184" p185 r"185" p186 r"186" p187 r"187" p188 r"188" p189 r"189" p190 r"190" p191 r"191"
    p192 r"192" p193 r"193" p194 r"194" p195 r"195" p196 r"196" p197 r"197" p198 r"198" p199 r"199"
}

#[test]
fn two_hundred_parts_reach_their_own_parameters() {
    let numbers: Vec<String> = (0..200).map(|number| number.to_string()).collect();
    let mut random = fastrand::Rng::with_seed(200);
    for percent in [0, 1, 1, 5, 5, 20, 50, 50, 80, 99, 100] {
        let parts: Vec<Option<&str>> =
            numbers.iter().map(|it| (random.u32(..100) < percent).then_some(&**it)).collect();
        let text = parts.iter().flatten().copied().collect::<Vec<_>>().join(" ");
        for parser in both_paths!(many::PartsParser) {
            assert_eq!(parser.parse(&text, &mut Flags).unwrap(), parts, "{text:?}");
            assert_eq!(
                parser.tree(&text).unwrap().root().children().count(),
                text.split_whitespace().count()
            );
        }
    }
}
