package dev.handled.catalog.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import dev.handled.http.ProblemFormat;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class OpenApiSettingTest {

    @RestController
    static class Api {
        @GetMapping("/names")
        Result<List<String>, Problem> names() {
            return Result.ok(List.of());
        }
    }

    private static JsonNode document(Stack stack, String property) {
        try (App app = App.start(stack, App.With.SPRINGDOC, Api.class, property)) {
            return ((ObjectNode) app.get("/v3/api-docs").json()).without("servers");
        }
    }

    @Test
    void theDocumentChangesOnlyOnRequest() {
        JsonNode without = document(Stack.TOMCAT, "handled.enabled=false");
        assertThat(without.path("paths").has("/names")).isTrue();
        assertThat(document(Stack.TOMCAT, "handled.enabled=true")).isEqualTo(without);

        JsonNode responses =
                document(Stack.TOMCAT, "handled.openapi.enabled=true").at("/paths/~1names/get/responses");
        assertThat(responses.at("/default/headers").has("Retry-After")).isTrue();
        assertThat(responses
                        .at("/default/content/application~1problem+json/schema/$ref")
                        .asString())
                .isEqualTo("#/components/schemas/HandledProblem");
        assertThat(responses.at("/200/content/*~1*/schema/type").asString()).isEqualTo("array");
    }

    static class OldBody {
        @Bean
        ProblemFormat format() {
            return ProblemFormat.boot();
        }
    }

    @Test
    void withAFormatNoProblemIsDescribed() {
        try (App app =
                App.start(Stack.TOMCAT, App.With.SPRINGDOC, Api.class, OldBody.class, "handled.openapi.enabled=true")) {
            Answer document = app.get("/v3/api-docs");

            assertThat(document.body()).doesNotContain("HandledProblem", "problem+json");
            assertThat(document.json()
                            .at("/paths/~1names/get/responses/default")
                            .propertyNames())
                    .containsExactly("description", "headers");
        }
    }
}
