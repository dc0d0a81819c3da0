package dev.handled.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import tools.jackson.databind.json.JsonMapper;

class LocalFieldsHeaderTest {

    @Property(seed = "1", tries = 300)
    void anyNamesGiveAValidHeaderThatNamesThemAndNoOthers(
            @ForAll @Size(min = 1, max = 5)
                    List<@CharRange(to = '\u00ff') @StringLength(min = 1, max = 8) String> names) {
        String value = LocalFieldsHeader.naming(names).value();
        Map<String, Object> body = new HashMap<>(Map.of("longerThanAnyName", 1));
        names.forEach(name -> body.put(name, 1));

        assertThat(value).matches("[ -~]+");
        assertThat(LocalFieldsHeader.parse(Stream.of(value)).removeFrom(body)).containsOnlyKeys("longerThanAnyName");
    }

    @Property(seed = "1", tries = 300)
    void aFieldIsFoundAtAnyDepth(
            @ForAll @Size(min = 1, max = 4)
                    List<@CharRange(to = '\u00ff') @StringLength(min = 1, max = 8) String> path) {
        Object moved = Map.of("pod", "users-1");
        for (String name : path) {
            moved = Map.of(name, moved);
        }
        Map<String, Object> envelope = Map.of("longerThanAnyName", moved, "own", List.of(1, Map.of("pod", "yours")));

        String value = LocalFieldsHeader.naming(List.of("pod"))
                .reshaped(
                        "{\"pod\":\"users-1\"}", JsonMapper.shared().writeValueAsString(envelope), FieldReads.UNWATCHED)
                .value();

        assertThat(LocalFieldsHeader.parse(Stream.of(value)).removeFrom(envelope))
                .isEqualTo(Map.of("own", envelope.get("own")));
    }

    @Example
    void aBodyThatIsNoJsonObjectHasNoFields() {
        for (String body : List.of("", "<pod>users-1</pod>", "[\"users-1\"]", "{\"pod\":", "null")) {
            assertThat(LocalFieldsHeader.naming(List.of("pod"))
                            .reshaped("{\"pod\":\"users-1\"}", body, FieldReads.UNWATCHED)
                            .paths())
                    .isEmpty();
        }
    }
}
