package dev.handled.ai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Logs;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class ResultSerializersTest {

    @Test
    void startUpWarnsOfAMapperThatLacksTheStartersModule() {
        try (Logs logs = new Logs()) {
            HandledAiAutoConfiguration.coverResults(
                    () -> JsonMapper.builder().findAndAddModules().build());
            assertThat(logs.lines()).isEmpty();

            HandledAiAutoConfiguration.coverResults(JsonMapper::new);
            assertThat(logs.lines())
                    .singleElement()
                    .asString()
                    .startsWith("WARN")
                    .contains("META-INF/services");
        }
    }
}
