using System.Globalization;
using System.Text.RegularExpressions;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Golden;

/// <summary>
/// Random rules against plain backtracking. Each option is drawn together with its own meaning, so neither the parser
/// nor the regex matcher has a part in what is expected.
/// </summary>
public class NaiveSnortTests
{
    private const string Alphabet = "abA12\u0001\u0002";

    /// <summary>The cursors that an option offers, each with the number that was extracted last.</summary>
    private delegate IEnumerable<(int Cursor, int Value)> Meaning(string payload, int cursor, int value);

    [Fact]
    public void A_set_of_cursors_gives_the_verdict_of_backtracking()
    {
        var (fired, dice) = (0, new Dice(1));
        var payloads = Enumerable.Range(0, 60).Select(_ => dice.Letters(Alphabet, 0, 24)).ToList();
        for (var round = 0; round < (Mutator.LongRounds ?? 800); round++)
        {
            List<(string Text, Meaning Meaning)> options = [];
            for (var count = dice.Between(1, 5); count > 0; count--)
            {
                var hasValue = options.Exists(x => x.Text.Contains("extract", StringComparison.Ordinal));
                options.Add(Draw(dice, hasValue));
            }

            var text = string.Concat(options.Select(option => $"{option.Text}; "));
            var expected = payloads.FindAll(payload => Backtrack(options.ConvertAll(x => x.Meaning), payload, 0, 0));
            var rule = LoadedLogic.Options(text, "snort2");
            Assert.True(rule.Caveats.IsEmpty && expected.SequenceEqual(rule.FiresOn(payloads)), text);
            fired += expected.Count;
        }

        Assert.InRange(fired, 5_000, int.MaxValue);
    }

    private static bool Backtrack(List<Meaning> options, string payload, int cursor, int value) => options.Count == 0
        || options[0](payload, cursor, value).Any(next => Backtrack(options[1..], payload, next.Cursor, next.Value));

    private static (string, Meaning) Draw(Dice dice, bool hasValue)
    {
        var (relative, not) = (!dice.OneIn(3), dice.Maybe(4, "!"));
        var (suffix, offset) = (relative ? ",relative" : "", dice.Between(relative ? -3 : 0, 4));
        var number = hasValue && dice.OneIn(2) ? "v" : $"{dice.Between(1, 6)}";
        return dice.Between(0, 9) switch
        {
            < 4 => Content(),
            4 => Pcre(dice.Of("a+", "^b?", "[ab]{2}", "a|ab", "1+?2?", @"\d$", @"\ba")),
            5 => ($"isdataat:{not}{number}{suffix}",
                Filter((text, at, v) => at + Number(v) < text.Length == (not == ""))),
            6 => ($"byte_test:1,{not}>,{number},{offset}{suffix}",
                Filter((text, at, v) => Byte(text, at + offset) is { } read && read > Number(v) == (not == ""))),
            7 => ($"byte_test:2,{not}=,12,{offset}{suffix},string,dec", Filter((text, at, _) => at + offset >= 0
                && string.Concat(text.Skip(at + offset).Take(2).TakeWhile(char.IsDigit)) is [_, ..] digits
                && digits == "12" == (not == ""))),
            8 => Jump(),
            _ => ($"byte_extract:1,{offset},v{suffix}", (text, cursor, _) =>
                Byte(text, From(cursor) + offset) is { } read ? [(From(cursor) + offset + 1, read)] : []),
        };

        int From(int cursor) => relative ? cursor : 0;

        int Number(int value) => number == "v" ? value : int.Parse(number, CultureInfo.InvariantCulture);

        Meaning Filter(Func<string, int, int, bool> passes) =>
            (text, cursor, value) => passes(text, From(cursor), value) ? [(cursor, value)] : [];

        Meaning Search(Func<string, int, int, IEnumerable<int>> ends) => not == "!"
            ? Filter((text, at, value) => !ends(text, at, value).Any())
            : (text, cursor, value) => ends(text, From(cursor), value).Select(end => (end, value));

        (string, Meaning) Content()
        {
            var word = dice.Letters("abA", 1, 2);
            var (noCase, isBounded, atEnd) = (dice.OneIn(3), dice.OneIn(2), dice.OneIn(8));
            var modifiers = $"{(relative ? "distance" : "offset")}:{offset}{(noCase ? "; nocase" : "")}"
                + (isBounded ? $"; {(relative ? "within" : "depth")}:{number}" : "") + (atEnd ? "; endswith" : "");
            return ($"content:{not}\"{word}\"; {modifiers}", Search((text, at, value) =>
                from end in Enumerable.Range(word.Length, Math.Max(text.Length - word.Length + 1, 0))
                where end - word.Length >= at + offset && (!isBounded || end <= at + offset + Number(value))
                where !atEnd || end == text.Length
                where text[..end].EndsWith(word, noCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal)
                select end));
        }

        (string, Meaning) Pcre(string regex) => (
            $"pcre:{not}\"/{regex}/{(relative ? "R" : "")}\"",
            Search((text, at, _) => Regex.Matches(text[at..], regex).Select(match => at + match.Index + match.Length)));

        (string, Meaning) Jump()
        {
            var (multiplier, extra) = (dice.Between(1, 2), dice.Between(-2, 1));
            var (origin, align) = (dice.Maybe(4, ",from_beginning"), dice.Maybe(4, ",align"));
            return ($"byte_jump:1,{offset}{suffix},multiplier {multiplier},post_offset {extra}{origin}{align}", Land);

            IEnumerable<(int, int)> Land(string text, int cursor, int value)
            {
                var bytes = Byte(text, From(cursor) + offset) * multiplier;
                bytes = align == "" ? bytes : (bytes + 3) / 4 * 4;
                var place = (origin == "" ? From(cursor) + offset + 1 : 0) + bytes + extra;
                return place >= 0 && place <= text.Length ? [(place.Value, value)] : [];
            }
        }
    }

    private static int? Byte(string text, int index) => index >= 0 && index < text.Length ? text[index] : null;
}
