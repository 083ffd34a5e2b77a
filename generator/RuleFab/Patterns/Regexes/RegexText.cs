using System.Text;
using RuleFab.Diagnostics;

namespace RuleFab.Patterns.Regexes;

/// <summary>The text of a regex, the parser's place in it, and the errors that name a place.</summary>
internal sealed class RegexText(string source, RegexFlavour flavour, SourceLocation? location)
{
    /// <summary>By where they start: the parts that <see cref="Printable"/> writes in another way.</summary>
    private readonly SortedDictionary<int, (int End, string Text)> spellings = [];

    public int Index { get; set; }

    /// <summary>YARA or YARA-X.</summary>
    public bool IsYara => flavour != RegexFlavour.Pcre;

    public bool IsYaraX => flavour == RegexFlavour.YaraX;

    public bool AtEnd => Index == source.Length;

    public ReadOnlySpan<char> Rest => source.AsSpan(Index);

    /// <summary>Between <c>\Q</c> and <c>\E</c>, where every character stands for itself.</summary>
    public bool Quoting { get; private set; }

    /// <summary>The next character, which is <paramref name="escaped"/> if it follows a backslash.</summary>
    public char Take(bool escaped = false)
    {
        var next = source[Index++];
        if (next is < ' ' or > '~')
        {
            Respell(Index - 1, Quoting ? $@"\E\x{(int)next:x2}\Q" : $@"{(escaped ? "" : @"\")}x{(int)next:x2}");
        }

        return next;
    }

    public bool Take(string expected)
    {
        var found = Rest.StartsWith(expected);
        Index += found ? expected.Length : 0;
        return found;
    }

    public string TakeWhile(Func<char, bool> accepts, int most = int.MaxValue)
    {
        var start = Index;
        while (!AtEnd && Index - start < most && accepts(source[Index]))
        {
            Index++;
        }

        return source[start..Index];
    }

    /// <summary>A number of one digit or more, which stops growing far above every limit.</summary>
    public int? TakeNumber(int radix = 10, int mostDigits = int.MaxValue)
    {
        var digits = TakeWhile(digit => ValueOf(digit) < radix, mostDigits);
        return digits.Length == 0
            ? null
            : digits.Aggregate(0, (n, digit) => Math.Min(1 << 24, (n * radix) + ValueOf(digit)));

        static int ValueOf(char digit) =>
            char.IsAsciiDigit(digit) ? digit - '0'
            : char.IsAsciiHexDigit(digit) ? (digit | AsciiCase.Bit) - 'a' + 10
            : 16;
    }

    /// <summary>Steps over any <c>\Q</c> and <c>\E</c>.</summary>
    public void SkipQuoteMarks()
    {
        while (!IsYara && (Rest.StartsWith(@"\E") || (!Quoting && Rest.StartsWith(@"\Q"))))
        {
            Quoting = Rest[1] == 'Q';
            Index += 2;
        }
    }

    /// <summary>Takes the bracket that closes the one at <paramref name="start"/>.</summary>
    public void Close(int start)
    {
        if (!Take(")"))
        {
            throw Bad(start, "a '(' is never closed", @"close it with ')', or write \( for the character");
        }
    }

    /// <summary>What was read from <paramref name="start"/> on may also be written so.</summary>
    public void Respell(int start, string text) => spellings[start] = (Index, text);

    /// <summary>The same regex in printable ASCII, once it has been read.</summary>
    public string Printable()
    {
        var (printable, done) = (new StringBuilder(), 0);
        foreach (var (start, (end, text)) in spellings)
        {
            printable.Append(source.AsSpan(done..start)).Append(text);
            done = end;
        }

        return printable.Append(source.AsSpan(done)).ToString();
    }

    /// <summary>What was read from <paramref name="start"/> on, for a message.</summary>
    public string Since(int start) => Wording.Quote(source[start..Index]);

    public BadInputException Bad(int at, string cause, string remedy) => Error("bad-regex", at, cause, remedy);

    public BadInputException TooLarge(int at, string cause, string remedy) =>
        Error("regex-too-large", at, cause, remedy);

    /// <summary>The tool has what was read from <paramref name="start"/> on, and this parser does not.</summary>
    public BadInputException Unsupported(int start, string what) =>
        Error("unsupported-regex", start, $"{Since(start)} is {what}, which is not supported", "write it another way");

    private BadInputException Error(string kind, int at, string cause, string remedy) => new(
        kind,
        location?.After(at),
        $"in the regex {Wording.Quote(source)}, {cause}",
        remedy);
}
