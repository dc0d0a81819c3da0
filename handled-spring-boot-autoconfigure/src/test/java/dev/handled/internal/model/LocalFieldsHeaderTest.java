package dev.handled.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class LocalFieldsHeaderTest {

    @Property(seed = "1", tries = 300)
    void anyNamesGiveAValidHeaderThatNamesThemAndNoOthers(
            @ForAll @Size(min = 1, max = 5)
                    List<@CharRange(to = '\u00ff') @StringLength(min = 1, max = 8) String> names) {
        String value = LocalFieldsHeader.valueFor(names);
        Predicate<String> named = LocalFieldsHeader.parse(Stream.of(value))::names;

        assertThat(value).matches("[ -~]+");
        assertThat(names).allMatch(named);
        assertThat(named).rejects("longerThanAnyName");
    }
}
