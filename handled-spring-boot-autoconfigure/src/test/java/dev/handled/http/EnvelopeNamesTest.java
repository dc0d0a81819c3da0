package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.property.Extension;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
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

        assertThat(EnvelopeNames.of(own, List.of(), json(kept))).containsExactly("attachmentPath");
        assertThat(EnvelopeNames.of(own, List.of(), json(overwritten))).isEmpty();
    }

    @Example
    void aFieldIsNamedInTheEnvelopesConventionTooAndNotAtAllIfItIsHidden() {
        List<Extension> own = List.of(new Extension("seatNo", 7), new Extension("riskScore", 3));

        assertThat(EnvelopeNames.of(own, List.of(), json(Map.of("seat_no", 7)))).containsExactly("seatNo", "seat_no");
    }

    @Example
    void aBodyThatIsNoJsonObjectHasNoFields() {
        for (String body : List.of("", "<seat>7</seat>", "[\"seat\"]", "{\"seat\":", "null")) {
            assertThat(EnvelopeNames.of(
                            List.of(new Extension("seat", 7)), List.of(), body.getBytes(StandardCharsets.UTF_8)))
                    .isEmpty();
        }
    }
}
