using RuleFab.Diagnostics;

namespace RuleFab.Tests.Diagnostics;

public sealed class MisspellingTests
{
    [Theory]
    [InlineData("widht", "did you mean 'width'?")]
    [InlineData("NAME", "did you mean 'name'?")]
    [InlineData("prset", "did you mean 'preset'?")]
    [InlineData("colour", "use one of width, name, preset")]
    public void A_near_name_is_suggested_and_else_all_are_listed(string word, string remedy) =>
        Assert.Equal(remedy, Misspelling.Suggest(word, ["width", "name", "preset"]));
}
