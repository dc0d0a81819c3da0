package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.handled.internal.text.JsonObject;
import dev.handled.internal.text.TextSanitizer;
import java.net.URI;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class TextPropertiesTest {

    @Provide
    Arbitrary<String> awkward() {
        return Arbitraries.oneOf(
                Arbitraries.strings(),
                Arbitraries.strings().withChars("\"\\/%2Fg;=?#[]{}| \n\0ü").ofMaxLength(12));
    }

    @Property(seed = "20261220")
    void anyTextReadsBackFromJson(@ForAll("awkward") String name, @ForAll("awkward") String value) {
        assertThat(JsonMapper.shared()
                        .readValue(new JsonObject().text(name, value).close(), Object.class))
                .isEqualTo(Map.of(name, value));
    }

    @Property(seed = "20261220")
    void anyPathBecomesAUriThatIsOnlyAPath(@ForAll("awkward") String path) {
        String reference = RequestPaths.toUriReference(path);

        assertThat(URI.create(reference).getRawPath()).isEqualTo(reference);
        assertThat(RequestPaths.toUriReference(reference)).isEqualTo(reference);
    }

    @ParameterizedTest
    @CsvSource({"/a%20b,/a%20b", "/a|b%,/a%7Cb%25", "/a;jsessionid=123/b;v=1,/a/b;v=1", "//host/a,/.//host/a"})
    void pathsKeepWhatIsValid(String sent, String shown) {
        assertThat(RequestPaths.toUriReference(sent)).isEqualTo(shown);
    }

    @Test
    void withoutAMapperOnlyPlainValuesAreWritten() {
        assertThat(JsonObject.plain(Map.of("a", Arrays.asList(1, 2.5, true, null, "x"))))
                .isEqualTo("{\"a\":[1,2.5,true,null,\"x\"]}");
        assertThatIllegalArgumentException().isThrownBy(() -> JsonObject.plain(Double.NaN));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> JsonObject.plain(new Object()))
                .withMessageContaining("JsonMapper");
    }

    @Property(seed = "13", tries = 50)
    @SuppressWarnings("JavaUtilDate")
    void bootsTimestampNeedsNoMapper(@ForAll int seconds) {
        assertThat(JsonObject.plain(new java.util.Date(seconds * 1_000L)))
                .isEqualTo("\"" + Instant.ofEpochSecond(seconds) + "\"");
    }

    @Provide
    Arbitrary<String> waits() {
        return Arbitraries.oneOf(
                Arbitraries.strings().numeric().ofMaxLength(12),
                Arbitraries.strings().withChars("019-+. /:\u0663").ofMaxLength(4));
    }

    @Property(seed = "20261221")
    void onlyUpToTenDigitsAreSeconds(@ForAll("waits") String header) {
        assertThat(ProblemBodyFactory.isSeconds(header)).isEqualTo(header.matches("[0-9]{1,10}"));
    }

    @Property(seed = "20261221")
    void aLineKeepsAllButItsControls(@ForAll("awkward") String text) {
        assertThat(TextSanitizer.oneLine(text))
                .isEqualTo(text.replace("\n", "\\n")
                        .replace("\r", "\\r")
                        .replaceAll("[\\p{Cc}\\u2028\\u2029&&[^\\t]]", "?"));
    }
}
