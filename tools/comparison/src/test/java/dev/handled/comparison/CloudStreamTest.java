package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import org.junit.jupiter.api.Test;

class CloudStreamTest {

    @Test
    void startUpSaysThatTheKafkaSettingDoesNotReachBindings() {
        try (Logs logs = new Logs();
                App app = Beside.start(
                        Stack.TOMCAT,
                        true,
                        Beside.KAFKA,
                        Beside.CLOUD_STREAM,
                        "handled.kafka.enabled=true",
                        "spring.kafka.bootstrap-servers=127.0.0.1:1")) {
            assertThat(logs.lines()).anyMatch(line -> line.startsWith("WARN") && line.contains("Spring Cloud Stream"));
        }
    }
}
