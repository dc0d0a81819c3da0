package dev.handled.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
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

    @Property(seed = "1", tries = 300)
    void anyNamesGiveValidHeadersThatNameThemAndNoOthers(
            @ForAll @Size(min = 1, max = 5)
                    List<@CharRange(to = '\u00ff') @StringLength(min = 1, max = 8) String> names) {
        FieldOriginHeaders standard = received(FieldOriginHeaders.LOCAL, FieldOriginHeaders.localValue(names));
        FieldOriginHeaders envelope = received(FieldOriginHeaders.OWN, FieldOriginHeaders.ownValue(names));

        assertThat(names).allMatch(standard::isLocal).noneMatch(envelope::isUncertain);
        assertThat(standard.isLocal("longerThanAnyName")).isFalse();
        assertThat(standard.isUncertain("longerThanAnyName")).isFalse();
        assertThat(envelope.isUncertain("longerThanAnyName")).isTrue();
    }
}
