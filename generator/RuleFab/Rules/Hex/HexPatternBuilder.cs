using RuleFab.Rules.Text;

namespace RuleFab.Rules.Hex;

/// <summary>Collects the elements of a pattern, and joins neighbouring fixed bytes into runs.</summary>
internal sealed class HexPatternBuilder
{
    private readonly List<HexElement> elements = [];
    private readonly List<byte> run = [];

    public void Add(HexElement element)
    {
        EndRun();
        elements.Add(element);
    }

    /// <summary>Reads one byte in the notation that both dialects share: <c>4d</c>, <c>4?</c>, <c>??</c>.</summary>
    public void ReadByte(SourceCursor text, bool negated = false)
    {
        var (high, highMask) = ReadNibble(text, "a hex digit or '?'");
        var (low, lowMask) = ReadNibble(text, "the second digit of a byte");
        var (value, mask) = ((byte)(high << 4 | low), (byte)(highMask << 4 | lowMask));
        if (mask == 0xff && !negated)
        {
            run.Add(value);
        }
        else
        {
            Add(new HexElement.Masked(value, mask, negated));
        }
    }

    public HexPattern Build()
    {
        EndRun();
        return new HexPattern([.. elements]);
    }

    private static (int Value, int Mask) ReadNibble(SourceCursor text, string what)
    {
        var digit = text.Next;
        if (digit != '?' && !char.IsAsciiHexDigit(digit))
        {
            throw text.Expected("broken-hex", what, "write each byte as two of 0-9, a-f and ?, such as 4d or 4?");
        }

        text.Take(digit);
        return digit == '?' ? (0, 0) : (Numeral.Digit(digit), 0xf);
    }

    private void EndRun()
    {
        if (run.Count > 0)
        {
            elements.Add(new HexElement.Run([.. run]));
            run.Clear();
        }
    }
}
