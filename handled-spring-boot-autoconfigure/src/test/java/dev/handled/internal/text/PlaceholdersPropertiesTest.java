package dev.handled.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PlaceholdersPropertiesTest {

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("{", "}", "{a}", "{b}", "a", "$1", "\\", "'", " ", "ä")
                .list()
                .ofMaxSize(12)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "14", tries = 500)
    void aValueIsPutInAsItIsAndAllElseStays(@ForAll("texts") String text, @ForAll("texts") String value) {
        assertThat(MessagePlaceholders.fill(text, Map.of("a", value))).isEqualTo(text.replace("{a}", value));
        assertThat(MessagePlaceholders.in(text)).allMatch(name -> text.contains("{" + name + "}"));
    }

    @Property(seed = "24", tries = 500)
    void anArgumentIsNeverScannedAgain(@ForAll("texts") String text, @ForAll("texts") String value) {
        String numbered = text.replace("{a}", "{0}").replace("{b}", "{1,number,#}");

        assertThat(MessagePlaceholders.fillFrom(
                        numbered, Map.of("0", value + "{1}", "1", "{0}"), UnaryOperator.identity()))
                .isEqualTo(MessagePlaceholders.fill(text, Map.of("a", value + "{1}", "b", "{0}")));
    }
}
