using RuleFab.Cores;
using RuleFab.Patterns;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Stages;

public class FlowControlTests
{
    [Theory]
    [InlineData("dcam 1", 10, 0)]
    [InlineData("dcam 1", 3000, 1)]
    [InlineData("dcam 2 replicas=2", 3000, 2)]
    [InlineData("dcam 1 flow_control=stop", 3000, 0)]
    [InlineData("dcam 1 flow_control=elastic", 10, 1)]
    [InlineData("dcam 1 frames=on per_packet=on flow_control=elastic", 10, 2)]
    public void Only_small_logic_stops_with_its_sink(string variant, int patterns, int buffers)
    {
        var core = Core.Compile(Patterns(patterns), EngineVariants.Spec(variant));

        Assert.Equal(buffers, core.Built.Top.Instances.Count(instance => instance.Unit == "elastic"));
    }

    [Fact]
    public void A_core_lists_the_setting_only_if_it_is_chosen()
    {
        Assert.DoesNotContain(EngineVariants.Spec("dcam 1").Settings, setting => setting.Key == "flow_control");
        Assert.Contains(new("flow_control", "stop"), EngineVariants.Spec("dcam 1 flow_control=stop").Settings);
    }

    private static PatternSet Patterns(int count) =>
        Notation.Patterns([.. Enumerable.Range(1, count).Select(number => $"{number * 0x9e3779b97f4a7cL:x16}")]);
}
