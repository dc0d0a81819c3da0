package dev.handled.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.Outcome;
import java.io.IOException;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.springframework.http.HttpStatus;

class MappingPropertiesTest {

    @Property(seed = "20261220", tries = 300)
    void aStatusIsReadInAnyCaseWithAnySeparator(
            @ForAll HttpStatus status,
            @ForAll @Chars({' ', '-', '_'}) @StringLength(max = 2) String separator,
            @ForAll boolean upper) {
        Assume.that(status.isError());
        String name = status.getReasonPhrase().replace(" ", separator);
        String typed = upper ? name.toUpperCase(Locale.ROOT) : name.toLowerCase(Locale.ROOT);
        MappingEntry entry = new MappingEntry(
                "entry",
                new HandledProperties.Mapping(
                        "java.lang.Error",
                        typed,
                        null,
                        null,
                        null,
                        false,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null),
                null);

        assertThat(Outcome.of(HandleRegistry.builder().build(), entry.answer(new IOException()))
                        .status())
                .isEqualTo(status.value());
    }

    @Provide
    Arbitrary<String> typed() {
        return Arbitraries.oneOf(
                        Arbitraries.strings().withChars("0459-.$[/;\\ sdPT").ofMaxLength(22),
                        Arbitraries.of("java.lang.Error", "404", "99999999999999999d"))
                .injectNull(0.4);
    }

    @Property(seed = "20261220", tries = 3000)
    void anyEntryIsReadOrRefusedByName(
            @ForAll("typed") String exception, @ForAll("typed") String status, @ForAll("typed") String wait) {
        Throwable refusal = catchThrowable(() -> new MappingEntry(
                "entry",
                new HandledProperties.Mapping(
                        exception, status, null, null, null, false, null, null, null, wait, null, null, null, null),
                null));

        if (refusal != null) {
            assertThat(refusal)
                    .isInstanceOf(InvalidConfigurationException.class)
                    .hasMessageStartingWith("entry ");
        }
    }
}
