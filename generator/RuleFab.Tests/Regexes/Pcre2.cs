using System.Runtime.InteropServices;
using System.Text;
using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;

namespace RuleFab.Tests.Regexes;

/// <summary>A regex in the PCRE2 library, which Snort, Suricata and ClamAV match with.</summary>
internal sealed class Pcre2(nint code) : IDisposable
{
    public const string Library = "libpcre2-8.so.0";

    /// <summary>The error for a range with a class at one end.</summary>
    public const int InvalidRange = 150;

    private const uint Anchored = 0x8000_0000;
    private const int NoMatch = -1;

    /// <summary>Turns off the optimisations, which are not meant to change a result but at times do.</summary>
    private const uint Plainly = 0x4000 | 0x8000 | 0x1_0000;

    /// <summary>PCRE2's option for each letter of <see cref="RegexFlagLetters.All"/>.</summary>
    private static readonly uint[] Options = [0x8, 0x400, 0x20, 0x80, Anchored, 0x10, 0x4_0000];

    private readonly nint data = pcre2_match_data_create_8(1, 0);

    /// <summary>Null if PCRE2 refuses the regex.</summary>
    public static Pcre2? Of(string source, RegexFlags flags) => Of(source, flags, out _);

    /// <summary>The same, with PCRE2's number for its reason.</summary>
    public static Pcre2? Of(string source, RegexFlags flags, out int error)
    {
        var options = Options.Where((_, bit) => flags.HasFlag((RegexFlags)(1 << bit)))
            .Aggregate(Plainly, (all, option) => all | option);
        var text = Encoding.Latin1.GetBytes(source + "\0");
        var code = pcre2_compile_8(text, (nuint)source.Length, options, out error, out _, 0);
        return code == 0 ? null : new Pcre2(code);
    }

    /// <summary>Null if PCRE2 ran into one of its limits.</summary>
    public List<RegexMatch>? Successive(byte[] subject)
    {
        var matches = new List<RegexMatch>();
        for (var from = 0; from <= subject.Length; from = Math.Max(matches[^1].End, matches[^1].Start + 1))
        {
            var status = pcre2_match_8(code, [.. subject, 0], (nuint)subject.Length, (nuint)from, 0, data, 0);
            if (status < 0)
            {
                return status == NoMatch ? matches : null;
            }

            var offsets = pcre2_get_ovector_pointer_8(data);
            matches.Add(new RegexMatch((int)Marshal.ReadIntPtr(offsets), (int)Marshal.ReadIntPtr(offsets, nint.Size)));
        }

        return matches;
    }

    public void Dispose()
    {
        pcre2_match_data_free_8(data);
        pcre2_code_free_8(code);
    }

    [DllImport(Library)]
    private static extern nint pcre2_compile_8(
        byte[] pattern, nuint length, uint options, out int error, out nuint errorOffset, nint context);

    [DllImport(Library)]
    private static extern nint pcre2_match_data_create_8(uint pairs, nint context);

    [DllImport(Library)]
    private static extern int pcre2_match_8(
        nint code, byte[] subject, nuint length, nuint from, uint options, nint data, nint context);

    [DllImport(Library)]
    private static extern nint pcre2_get_ovector_pointer_8(nint data);

    [DllImport(Library)]
    private static extern void pcre2_match_data_free_8(nint data);

    [DllImport(Library)]
    private static extern void pcre2_code_free_8(nint code);
}
