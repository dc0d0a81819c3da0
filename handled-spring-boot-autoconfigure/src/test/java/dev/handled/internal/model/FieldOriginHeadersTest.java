package dev.handled.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class FieldOriginHeadersTest {

    private static FieldOriginHeaders received(String header, String value) {
        assertThat(value).matches("[ -~]+");
        return FieldOriginHeaders.parse(name -> Stream.of(value).filter(any -> name.equalsIgnoreCase(header)));
    }

    private static String ownValue(List<String> extensions, String envelope) {
        return FieldOriginHeaders.ownValue(extensions, List.of(), envelope.getBytes(StandardCharsets.UTF_8));
    }

    @Property(seed = "1", tries = 300)
    void anyNamesGiveValidHeadersThatNameThemAndNoOthers(
            @ForAll @Size(min = 1, max = 5)
                    List<@CharRange(to = '\u00ff') @StringLength(min = 1, max = 8) String> names) {
        Assume.that(names.stream().noneMatch(name -> name.contains("\"")));
        FieldOriginHeaders standard = received(FieldOriginHeaders.LOCAL, FieldOriginHeaders.localValue(names));
        FieldOriginHeaders envelope = received(FieldOriginHeaders.OWN, ownValue(names, String.join("\"", names)));

        assertThat(names).allMatch(standard::isLocal).noneMatch(envelope::isUncertain);
        assertThat(standard.isLocal("longerThanAnyName")).isFalse();
        assertThat(standard.isUncertain("longerThanAnyName")).isFalse();
        assertThat(envelope.isUncertain("longerThanAnyName")).isTrue();
    }

    @Example
    void anEnvelopeNamesAFieldThatItHasInAnotherConventionAndNoneThatItHides() {
        assertThat(ownValue(List.of("seatNo", "riskScore"), "{\"seat_no\":7}")).isEqualTo("code, seatNo, seat_no");
    }
}
