package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.property.Extension;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import tools.jackson.databind.json.JsonMapper;

class EnvelopeNamesTest {

    private static byte[] json(Object envelope) {
        return JsonMapper.shared().writeValueAsBytes(envelope);
    }

    private static Set<String> names(List<Extension> own, byte[] envelope) {
        return EnvelopeNames.of(own, List.of(), envelope, JsonMapper.shared()::writeValueAsString);
    }

    @Property(seed = "1", tries = 300)
    void aTextIsFoundAtAnyDepthUnlessItWasOverwritten(
            @ForAll @CharRange(to = '\u00ff') @StringLength(max = 8) String value,
            @ForAll @IntRange(max = 4) int depth) {
        Object kept = Map.of("attachmentPath", value);
        Object overwritten = Map.of("attachmentPath", "/internal");
        for (int i = 0; i < depth; i++) {
            kept = Map.of("data", List.of(kept));
            overwritten = Map.of("data", List.of(overwritten));
        }
        List<Extension> own = List.of(new Extension("attachmentPath", value));

        assertThat(names(own, json(kept))).containsExactly("attachmentPath");
        assertThat(names(own, json(overwritten))).isEmpty();
    }

    @Example
    void aValueOfAnyTypeIsFoundUnlessItWasOverwritten() {
        record Place(String city) {}
        for (Object value : Arrays.asList(
                null,
                7L,
                new BigDecimal("1.50"),
                URI.create("/files/7"),
                Instant.EPOCH,
                DayOfWeek.MONDAY,
                List.of(1),
                new Place("Oslo"))) {
            List<Extension> own = List.of(new Extension("path", value));

            assertThat(names(own, json(Collections.singletonMap("path", value))))
                    .containsExactly("path");
            assertThat(names(own, json(Map.of("path", String.valueOf(value))))).containsExactly("path");
            assertThat(names(own, json(Map.of("path", "/internal")))).isEmpty();
        }
    }

    @Example
    void aFieldIsNamedInTheEnvelopesConventionTooAndNotAtAllIfItIsHidden() {
        List<Extension> own = List.of(new Extension("seatNo", 7), new Extension("riskScore", 3));

        assertThat(names(own, json(Map.of("seat_no", 7)))).containsExactly("seatNo", "seat_no");
    }

    @Example
    void theFormatsFieldIsNotNamedBecauseOfAnotherSpellingOrAString() {
        List<Extension> own = List.of(new Extension("hostName", "example.com"));

        assertThat(names(own, json(Map.of("host_name", "pod-1", "details", Map.of("hostName", "example.com")))))
                .containsExactly("hostName");
        assertThat(names(own, json(Map.of("hostName", "pod-1", "field", "hostName"))))
                .isEmpty();
    }

    @Example
    void aBodyThatIsNoJsonObjectHasNoFields() {
        for (String body : List.of("", "<seat>7</seat>", "[\"seat\"]", "{\"seat\":", "null")) {
            assertThat(names(List.of(new Extension("seat", 7)), body.getBytes(StandardCharsets.UTF_8)))
                    .isEmpty();
        }
    }
}
