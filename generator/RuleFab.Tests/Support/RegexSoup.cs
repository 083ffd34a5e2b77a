using System.Text;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Support;

/// <summary>Seeded texts from all the constructs of PCRE2 and from scraps of them. Many are no regex.</summary>
internal sealed class RegexSoup(int seed)
{
    private static readonly string[] Plain = [.. Words("a a a b b A n 1 - ."), " "];

    private static readonly string[] Scraps =
    [
        .. Words(@"( ) [ ] [^ { } | * + ? ^ $ # \ , : = ! < > ' & _ 0 8 x i R P C (? (* (?( (?< (?P [: :] [. .] [= =]"),
        .. Words(@"\Q \E \Q\E \g \k \c \x \o \N{ \g{ \k< (?# (?C (?-"),
        "\t", "\n", "\r", "\v", "\0", "\x85", "\xa0", "\xe9",
    ];

    private static readonly string[] Escapes = Words(@"
        \x6 \x61 \x{62} \x{100} \x{} \o{141} \o{8} \141 \400 \0 \08 \11 \18 \81 \cA \ca \c; \- \] \\ \N{2} \N{U+61}
        \N{,2} \p{L} \pL \u0061");

    private static readonly string[] References = Words(@"
        \1 \1 \2 \3 \g1 \g{2} \g-1 \g{-2} \g+1 \g{+1} \g0 \g-0 \g{n} \k<n> \k<n> \k'm' \k{n} (?P=n) \g<1> (?1) (?R)
        (?&n) (?P>n) (?-1)");

    private static readonly string[] Items = Words(@"
        [[:<:]] [[:>:]] ^ $ (?i) (?-i) (?m) (?s) (?x) (?xx) (?-x) (?xxx) (?xix) (?n) (?J) (?-J) (?U) (?^) (?^x) (?^-i)
        (?i-s-m) (?) (?#c) (?C) (?C7) (?C256) (?C'a''b') (?C{a}) (*F) (*FAIL) (*F:a) (*ACCEPT) (*COMMIT) (*PRUNE)
        (*SKIP) (*THEN) (*MARK:a) (*:a) (*WHAT) (*LF) [:alpha:] [.a.] [=a=]");

    private static readonly string[] Openers = Words(@"
        ( ( ( ( (?: (?| (?> (?= (?! (?<= (?<! (?* (?<* (?<n> (?<n> (?<n> (?'m' (?P<n> (?<1> (?<R> (?i: (?-i: (?n: (?J:
        (?xx: (?^: (*pla: (*nla: (*plb: (*nlb: (*positive_lookahead: (*negative_lookahead: (*positive_lookbehind:
        (*negative_lookbehind: (*atomic: (*napla: (*naplb: (*sr: (*asr: (?(1) (?(2) (?(-1) (?(+1) (?(0) (?(<n>) (?('m')
        (?(n) (?(R) (?(R1) (?(R&n) (?(DEFINE) (?(VERSION>=10) (?(?=a) (?(?<!a) (?(*nla:a) (?(?C1)(?=a) (?(?:a)
        (?<abcdefghijklmnopqrstuvwxyz789012> (?<abcdefghijklmnopqrstuvwxyz7890123>");

    private static readonly string[] Members = Words(@"
        a-c A-b +-a - - ^ ] [ [:alpha:] [:^upper:] [:lower:] [:punct:] [:space:] [:vowel:] [:<:] [:a1:] [.a.] [=a=] \d
        \W \b \Q \E \Q-\E \Q]\E");

    private static readonly string[] Repeats = Words("* + ? * + ? {0} {1} {2} {1,} {0,2} {1,2} {,2} {,} {2,1} {65536}");

    private static readonly string[] Leaders = Words(@"
        (?J) (?J) (?J) (?J) (?n) (?x) (?xx) (?xx) (*LF) (*CR) (*CRLF) (*ANY) (*ANYCRLF) (*NUL) (*UTF) (*UCP) (*NO_JIT)
        (*BSR_ANYCRLF) (*BSR_UNICODE) (*NO_START_OPT) (*NO_AUTO_POSSESS) (*NO_DOTSTAR_ANCHOR) (*NOTEMPTY)
        (*NOTEMPTY_ATSTART) (*LIMIT_MATCH=9) (?J)(?<n>a)?(?<n>b)?");

    private readonly Dice dice = new(seed);

    public string Next() => dice.Maybe(3, dice.Join("", 1, 2, () => dice.Of(Leaders))) + Branches(depth: 2);

    /// <summary>It holds the text itself, in which whatever was taken for a literal is found.</summary>
    public byte[] Subject(string source) =>
        Encoding.Latin1.GetBytes(source + dice.Letters("aaaaabbbbABn18-]{[:^ \t\r\n\v\0\b\x85\xa0", 80, 80));

    private static string[] Words(string text) => text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private string Branches(int depth) => dice.Join("|", 1, dice.OneIn(3) ? 3 : 1, () => Branch(depth));

    private string Branch(int depth) => dice.Join("", 0, 3, () => Item(depth) + dice.Maybe(5, Repeat()));

    private string Item(int depth) => dice.Between(0, depth == 0 ? 15 : 21) switch
    {
        < 7 => dice.Of(Plain),
        < 9 => Escape(),
        9 => dice.Of(Scraps),
        10 => dice.Of(References),
        < 13 => dice.Of(Items),
        < 16 => $"[{dice.Maybe(4, "^")}{dice.Join("", 1, 4, Member)}]",
        _ => $"{dice.Of(Openers)}{Branches(depth - 1)})",
    };

    private string Escape() => dice.OneIn(2) ? dice.Of(Escapes) : $@"\{(char)dice.Between('A', 'z')}";

    private string Member() => dice.Between(0, 7) switch
    {
        < 3 => dice.Of(Plain),
        3 => Escape(),
        4 => dice.Of(Scraps),
        _ => dice.Of(Members),
    };

    private string Repeat() => Gap() + dice.Of(Repeats) + dice.Maybe(3, Gap() + dice.Of("?", "+", "{2}"));

    private string Gap() => dice.Maybe(8, dice.Of(" ", "#\n", "(?#)", @"\E", @"\Q\E"));
}
