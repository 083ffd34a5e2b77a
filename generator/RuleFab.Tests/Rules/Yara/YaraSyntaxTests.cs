using RuleFab.Rules.Yara;
using RuleFab.Tests.Support;

namespace RuleFab.Tests.Rules.Yara;

/// <summary>The readings are those of YARA's manual.</summary>
public sealed class YaraSyntaxTests
{
    [Fact]
    public void A_rule_keeps_its_modifiers_tags_and_meta()
    {
        var rule = Read("""
            /* rule hidden { condition: true } */ // rule hidden
            global private rule r : one two { meta: a = "é" b = -3 a = true condition: true }
            """);

        Assert.Equal(("r", 2, true, true), (rule.Name, rule.Location.Line, rule.IsGlobal, rule.IsPrivate));
        Assert.Equal("['one' 'two']", TreeText.Of(rule.Tags));
        Assert.Equal("[('a' Text(c3a9)) ('b' Integer(-3)) ('a' Boolean(True))]", TreeText.Of(rule.Meta));
    }

    [Theory]
    [InlineData("4D5a 90", "[Run(4d5a90)]")]
    [InlineData("61 /* } */ 62 // }\n 63", "[Run(616263)]")]
    [InlineData("?? 4? ?4", "[Masked(00 00 False) Masked(40 f0 False) Masked(04 0f False)]")]
    [InlineData("~00 ~?f", "[Masked(00 ff True) Masked(0f 0f True)]")]
    [InlineData("61 [2] [ 0 - 4 ] [5-] [-] 62", "[Run(61) Gap(2 2) Gap(0 4) Gap(5 -) Gap(0 -) Run(62)]")]
    [InlineData(
        "( 61 | 62 [1] 63 )",
        "[Alternatives([HexPattern([Run(61)]) HexPattern([Run(62) Gap(1 1) Run(63)])] False)]")]
    public void A_hex_string_keeps_all_its_elements(string hex, string expected) =>
        Assert.Equal(expected, TreeText.Of(((YaraString.Hex)Definition($"{{ {hex} }}")).Pattern.Elements));

    [Theory]
    [InlineData(@"/a\/b\\/", @"YaraRegex('a\/b\\' False False)")]
    [InlineData("/a\"{2}/is", "YaraRegex('a\"{2}' True True)")]
    [InlineData("/./s nocase", "YaraRegex('.' False True)")]
    public void A_regex_stays_as_written(string regex, string expected) =>
        Assert.Equal(expected, TreeText.Of(((YaraString.Regex)Definition(regex)).Expression));

    [Fact]
    public void Modifiers_that_change_no_literal_are_kept() => Assert.Equal(
        new StringModifiers { FullWord = true, Private = true, Ascii = true },
        Definition("\"a\" fullword private ascii").Modifiers);

    [Theory]
    [InlineData("$_a or $_b and not $_a", "Or([Found(0 -) And([Found(1 -) Unary(Not Found(0 -))])])")]
    [InlineData("not 1 == 2", "Unary(Not Comparison(Integer(1) Equal Integer(2)))")]
    [InlineData("defined @_b", "Unary(Defined MatchOffset(1 Integer(1)))")]
    [InlineData("$_a at entrypoint", "Found(0 Bounds(EntryPoint() EntryPoint()))")]
    [InlineData("$_b in (0..filesize)", "Found(1 Bounds(Integer(0) FileSize()))")]
    [InlineData("#_a in (1..2KB)", "MatchCount(0 Bounds(Integer(1) Integer(2048)))")]
    [InlineData("!_a[0o17] != 1.5", "Comparison(MatchLength(0 Integer(15)) NotEqual Real(1.5))")]
    [InlineData(
        "uint16be(0x1F) < int8(1MB)",
        "Comparison(Read(16 False True Integer(31)) Less Read(8 True False Integer(1048576)))")]
    [InlineData(@"8 \ 2 % 3", "Arithmetic(Integer(8) [(Divide Integer(2)) (Remainder Integer(3))])")]
    [InlineData("1 - 2 * 3", "Arithmetic(Integer(1) [(Subtract Arithmetic(Integer(2) [(Multiply Integer(3))]))])")]
    [InlineData("1 << 2 | 3", "Arithmetic(Arithmetic(Integer(1) [(ShiftLeft Integer(2))]) [(Or Integer(3))])")]
    [InlineData("1 ^ 2 & 3", "Arithmetic(Integer(1) [(Xor Arithmetic(Integer(2) [(And Integer(3))]))])")]
    [InlineData("-~1", "Unary(Negate Unary(Complement Integer(1)))")]
    [InlineData("name iendswith \"a\"", "Comparison(Variable(External 'name' []) EndsWithNoCase Text(61))")]
    [InlineData(
        "name matches /a/i",
        "Comparison(Variable(External 'name' []) Matches Regex(YaraRegex('a' True False)))")]
    [InlineData("pe.a[0].b()", "Variable(Module 'pe' [Field('a') Index(Integer(0)) Field('b') Call([])])")]
    [InlineData("pe.a(1, true)", "Variable(Module 'pe' [Field('a') Call([Integer(1) Boolean(True)])])")]
    [InlineData("first", "EarlierRule(first)")]
    [InlineData("r", "Boolean(False)")]
    public void A_condition_is_a_tree_with_yaras_precedence(string condition, string expected) =>
        Assert.Equal(expected, Tree(condition));

    [Theory]
    [InlineData("none of them", "Of(None() [0 1] -)")]
    [InlineData("50% of ($_*)", "Of(Percent(Integer(50)) [0 1] -)")]
    [InlineData("2 of ($_b, $_a*) in (0..9)", "Of(Number(Integer(2)) [1 0] Bounds(Integer(0) Integer(9)))")]
    [InlineData("any of ($*) at 0", "Of(Any() [0 1] Bounds(Integer(0) Integer(0)))")]
    [InlineData("all of (fi*, second)", "OfRules(All() [first second])")]
    [InlineData(
        "for all of them : (# > @)",
        "ForOf(All() [0 1] Comparison(MatchCount(- -) Greater MatchOffset(- Integer(1))))")]
    [InlineData(
        "for 2 i in (1..3) : (i)",
        "ForIn(Number(Integer(2)) ['i'] Range(Bounds(Integer(1) Integer(3))) Variable(Local 'i' []))")]
    [InlineData("for any s in (\"a\", \"b\") : (true)", "ForIn(Any() ['s'] List([Text(61) Text(62)]) Boolean(True))")]
    [InlineData(
        "for any k, v in pe.x : (v.y)",
        "ForIn(Any() ['k' 'v'] Collection(Variable(Module 'pe' [Field('x')])) Variable(Local 'v' [Field('y')]))")]
    public void Sets_and_loops_name_their_members(string condition, string expected) =>
        Assert.Equal(expected, Tree(condition));

    private static string Tree(string condition) => TreeText.Of(Read($$"""
        import "pe"
        rule first { condition: true }
        rule second { condition: true }
        rule r { strings: $_a = "a" $_b = "b" condition: {{condition}} }
        """).Condition);

    private static YaraString Definition(string value) =>
        Read($"rule r {{ strings: $a = {value} condition: $a }}").Strings[0];

    private static YaraRule Read(string text) => (YaraRule)new DialectRun(new YaraDialect(), "a.yar", text).Last;
}
