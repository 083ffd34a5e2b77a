using RuleFab.CoreFolders.Vhdl;
using RuleFab.Tests.Support;

namespace RuleFab.Tests.Rtl.Vhdl;

public sealed class PrintingTests
{
    private const string Stage = """
        module t_stage #(parameter WIDTH = 1) (
            input wire clk, input wire [WIDTH-1:0] now, output reg [WIDTH-1:0] later
        );
        endmodule
        """;

    private const string Counter = """
        // Counts the lanes that hold a given byte. Latency: 2 cycles.

        module t_counter #(
            parameter LANES = 4  // of a beat
        ) (
            input  wire               clk,
            input  wire               rst,

            input  wire [8*LANES-1:0] data,
            output reg  [15:0]        count,  // wraps round
            output wire               is_full
        );

            localparam [7:0] WANTED = 8'h0a;

            wire [LANES-1:0] found, found_later;
            wire             was_reset;

            // ---- Stage 1 compares.

            genvar lane;
            generate
                for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
                    assign found[lane] = data[8*lane +: 8] == WANTED;
                end
            endgenerate

            t_stage #(.WIDTH(LANES + 1)) u_stage (.clk(clk), .now({rst, found}), .later({was_reset, found_later}));

            // ---- Stage 2 adds.

            reg [15:0] sum;
            integer    index;

            always @(posedge clk) begin
                sum = count;
                for (index = 0; index < LANES; index = index + 1) sum = sum + {15'd0, found_later[index]};
                count <= rst || was_reset ? 16'd0 : sum;
            end

            assign is_full = &count;

        endmodule
        """;

    [Fact]
    public Task A_small_unit_is_as_it_was_reviewed() => Snapshot.Match(
        "counter.vhd", DerivedVhdl.Of("t", [new("stage", Stage, true), new("counter", Counter)], [])["counter"]);

    [Fact]
    public void A_long_line_folds_outside_its_brackets_and_a_long_comment_keeps_its_mark()
    {
        var (a, b) = (new string('a', 40), new string('b', 40));
        var verilog = $"""
            module t_unit (
                input wire {a},
                input wire {b},
                output wire y
            );
            // {string.Join(' ', Enumerable.Repeat("word", 23))}
            assign y = ({a} || {b}) && ({b} ^ {a});
            endmodule
            """;

        Assert.Contains(
            $"""
                -- {string.Join(' ', Enumerable.Repeat("word", 22))}
                -- word
                y <= ({a} or {b})
                    and ({b} xor {a});
            """,
            DerivedVhdl.Of("t", [new("unit", verilog)], [])["unit"],
            StringComparison.Ordinal);
    }
}
