package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class KotlinTest {

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aClientsMistakeIsNamedAndTheServersOwnIsA500(Stack stack) {
        try (App app = Beside.start(stack, true, KotlinApi.class)) {
            Map<String, String> expected = new TreeMap<>(Map.of(
                    "/person?age=1", "name required",
                    "/person?name=a", "age required",
                    "/person?name=a&age=-1", " invalid",
                    "/team?lead.age=1", "lead.name required",
                    "/team?lead.name=a", "lead.age required",
                    "/team?lead.name=a&lead.age=-1", "lead invalid",
                    "/team", "lead required",
                    "/email?to=nobody", "to invalid",
                    "/later", "X-From invalid"));
            Map<String, String> seen = new TreeMap<>();
            expected.keySet().forEach(call -> seen.put(call, faults(app.get(call, "X-From", "nobody"))));

            assertThat(seen).isEqualTo(expected);
            app.get("/ours?email=a@b").isProblem(500, "internal");
            // Spring cannot make a form that holds a value class, even from valid input.
            app.get("/contact?email=a@b").isProblem(500, "internal");
        }
    }

    private static String faults(Answer answer) {
        assertThat(answer.body()).doesNotContain("secret", "nobody");
        return answer.status() != 400
                ? answer.body()
                : answer.json()
                        .path("errors")
                        .valueStream()
                        .flatMap(fault -> fault.valueStream().limit(2))
                        .map(JsonNode::asString)
                        .collect(Collectors.joining(" "));
    }
}
