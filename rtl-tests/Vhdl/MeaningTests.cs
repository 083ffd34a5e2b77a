using RuleFab.CoreFolders.Vhdl;
using RuleFab.Rtl.Views;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Vhdl;

/// <summary>Where the two languages treat widths and signs differently, the VHDL gives what Icarus does.</summary>
public sealed class MeaningTests
{
    /// <summary>Four each for <c>a</c> and <c>b</c>, two for <c>c</c> and one for <c>s</c>.</summary>
    private const int InputBits = 11;

    /// <summary>Each is assigned to 8 bits.</summary>
    private static readonly string[] Expressions =
    [
        // An operand is widened first, but not inside braces, an index or the count of a shift.
        "a + b", "a - b", "{a + b}", "{s, a - b}", "(a + b) >> 1", "~a", "{~a}", "~s", "~(a == b)", "a << c",
        "{a << c}", "a & ~c", "s + s", "c + a + s", "a - (b - c)", "a + (s ? ~c : b)", "{a, b} >> c + 2'd1",
        "MASK[c + 2'd3]", "a + 300", "a - N", "N - a", "a + {b, 2'b01}", "{2{a}} + {8{s}}", "{3{c}}",
        "a + { {(N-1){1'b0}}, s}", "{ {(8-N){1'b0}}, {N{s}} }", "4'hc | c", "4'd9", "10'h2a5 == {c, a, b}",

        // The sides of a comparison are as wide as the wider, and an integer has 32 bits.
        "a == c", "c < a", "a <= b", "a > {c, s}", "a >= b", "a + b < b", "a + b == 4'd1", "a + b == 16", "a + b > 17",
        "a == 19", "a < 19", "a != 19", "a == BIG[3:0]", "a < BIG[3:0]", "7 > a", "s < c[0]", "s == 1", "s == c[0]",
        "{s, c} == {c, s}", "(a & ~b) == 0", "a >> 1 == 3", "{a, b} >= \"A\"", "!(a < b) && !(b <= 3)",

        // A vector is true if it is not zero.
        "!a", "a && c", "a || s", "c ? a : b", "!(a & b)", "~|a", "~&a", "{s}", "&{a, s}", "^{a, c}",
        "s ^ (a == b)", "N && s",

        // Integers have a sign, and division cuts towards zero.
        "-N", "(0 - 7) / 2", "(0 - 7) % N", "BIG >> 2", "BIG[5:2]", "BIG[c]", "(N ^ 6) + a", "a * 3 + c", "a / 3",
        "{a, b} % 7", "1 << c", "s ? -1 : N", "$signed({28'd0, a}) > -1",

        // Selections.
        "MASK[a[2:0]]", "MASK[2*c +: 2]", "MASK[c + 4 -: 3]", "high[c + 3]", "high[c + 3 +: 1]", "high[5:4]",
    ];

    [Fact]
    public async Task Every_expression_has_the_same_value_for_every_input()
    {
        using var folder = new TempFolder();
        var verilog = Unit();
        folder.Write("unit.v", verilog + VerilogBench());
        folder.Write("unit.vhd", Templates.Render("vhdl/functions.vhd", new { Name = "t" })
            + DerivedVhdl.Of("t", [new("unit.v", verilog)], [])["unit.v"] + VhdlBench());

        await RunAsync(folder, "iverilog", "-g2001", "-gstrict-expr-width", "-o", "unit.vvp", "unit.v");
        await RunAsync(folder, "ghdl", "-a", "--std=93", "unit.vhd");
        var expected = await RunAsync(folder, "vvp", "-n", "unit.vvp");
        var actual = await RunAsync(folder, "ghdl", "-r", "--std=93", "bench");

        Assert.Equal((1 << InputBits, 1 << InputBits), (expected.Length, actual.Length));
        Assert.All(Expressions.Index(), one => Assert.Equal(Column(expected, one.Index), Column(actual, one.Index)));
    }

    private static IEnumerable<string> Column(string[] lines, int index) =>
        lines.Select(line => line.Substring(line.Length - (8 * (index + 1)), 8));

    private static async Task<string[]> RunAsync(TempFolder folder, string program, params string[] arguments)
    {
        var (exitCode, output) = await Programs.RunAsync(folder.Root, program, arguments);
        Assert.True(exitCode == 0, output);
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    private static string Unit() => $"""
        module t_unit #(parameter N = 3, parameter BIG = 45) (
            input wire [{InputBits - 1}:0] given, output wire [{(8 * Expressions.Length) - 1}:0] y
        );
            localparam [7:0] MASK = 8'b10110100;
            wire [3:0] a = given[3:0], b = given[7:4];
            wire [1:0] c = given[9:8];
            wire       s = given[10];
            wire [6:3] high = a;
        {string.Concat(Expressions.Select((text, index) => $"assign y[{8 * index} +: 8] = {text};\n"))}
        endmodule

        """;

    private static string VerilogBench() => $"""
        module bench;
            integer given;
            wire [{(8 * Expressions.Length) - 1}:0] y;
            t_unit unit (given[{InputBits - 1}:0], y);
            initial for (given = 0; given < {1 << InputBits}; given = given + 1) #1 $display("%b", y);
        endmodule
        """;

    /// <summary>It starts with unknown inputs, of which a warning would add a line.</summary>
    private static string VhdlBench() => $"""
        library ieee;
        use ieee.std_logic_1164.all;
        use ieee.numeric_std.all;
        use std.textio.all;
        entity bench is end;
        architecture test of bench is
            signal given : std_logic_vector({InputBits - 1} downto 0);
            signal y     : std_logic_vector({(8 * Expressions.Length) - 1} downto 0);
        begin
            unit : entity work.t_unit port map (given, y);
            process
                variable row : line;
            begin
                wait for 1 ns;
                for value in 0 to {(1 << InputBits) - 1} loop
                    given <= std_logic_vector(to_unsigned(value, given'length));
                    wait for 1 ns;
                    for place in y'range loop
                        write(row, std_logic'image(y(place))(2));
                    end loop;
                    writeline(output, row);
                end loop;
                wait;
            end process;
        end;
        """;
}
