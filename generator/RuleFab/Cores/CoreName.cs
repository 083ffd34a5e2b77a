using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Rtl.Structure;
using RuleFab.Rtl.Vhdl;

namespace RuleFab.Cores;

/// <summary>
/// A core's name is its top unit's, and the prefix of all others. It must be legal in both languages.
/// </summary>
internal static partial class CoreName
{
    public const string Default = "rulefab";

    private const int Longest = 64;
    private const string UsedInTop = "the top unit uses that word itself";

    /// <summary>With SystemVerilog's, as many tools read every Verilog file as that, and those of Icarus.</summary>
    private const string VerilogWords = """
        accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind
        bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos
        config const constraint context continue cover covergroup coverpoint cross deassign default defparam design
        disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate
        endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable
        endtask enum event eventually expect export extends extern final first_match for force foreach forever fork
        forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements
        implies import incdir include initial inout input inside instance int integer interconnect interface intersect
        join join_any join_none large let liblist library local localparam logic longint macromodule mailbox matches
        medium modport module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or
        output package packed parameter pmos posedge primitive priority program property protected pull0 pull1
        pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real
        realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always
        s_eventually s_nexttime s_until s_until_with scalared semaphore sequence shortint shortreal showcancelled
        signed small soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1
        sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0
        tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped
        use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone
        wor wreal xnor xor
        """;

    /// <summary>What every top unit names, beside its ports, wires and instances.</summary>
    private const string TopUnitWords =
        "clk rst ieee std work std_logic std_logic_vector table_dir x_interface_info x_interface_parameter";

    public static bool IsLegal(string name) => Fault(name) is null;

    public static string Check(Choice? choice, DiagnosticBag errors)
    {
        if (choice is not null && Fault(choice.Text) is { } fault)
        {
            errors.Add(Refusal(choice, fault));
        }

        return choice?.Text ?? Default;
    }

    public static void CheckAgainst(string name, TopLevel top)
    {
        if (top.Names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw new BadInputException(Refusal(new Choice(name), UsedInTop));
        }
    }

    private static Diagnostic Refusal(Choice name, string fault) => Diagnostic.Error(
        "bad-name",
        name.Location,
        $"a core cannot be called {Wording.Quote(name.Text)}: {fault}",
        "choose a name such as web_matcher");

    private static string? Fault(string name) => name switch
    {
        _ when !Identifier().IsMatch(name) =>
            "a name is a letter, then letters, digits and single underscores, with no underscore at the end",
        { Length: > Longest } => $"a name has at most {Longest} characters",
        _ when Lists(VerilogWords, name) => "Verilog tools reserve that word",
        _ when VhdlWords.IsReserved(name) => "VHDL reserves that word",
        _ when Lists(TopUnitWords, name) => UsedInTop,
        _ => null,
    };

    private static bool Lists(string words, string name) =>
        words.Split().Contains(name, StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"\A[A-Za-z](_?[A-Za-z0-9])*\z")]
    private static partial Regex Identifier();
}
