package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.spec.McpSchema;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.ai.mcp.annotation.McpTool;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.method.MethodToolCallbackProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.SubscriptionMapping;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** With the dependency alone, a returned {@code Err} never shows its exception to a client of another transport. */
class ReturnedErrsTest {

    private static <T> Result<T, Exception> failure() {
        return Result.of(() -> {
            throw new SQLException("insert into secret");
        });
    }

    record Report(List<Result<String, String>> lines) {}

    record Folder(List<Folder> children, Report report) {}

    record Tree(List<Tree> children) {}

    public static class Tools {
        @McpTool(description = "Holds results in a cycle of types")
        public Folder[] folders() {
            return new Folder[0];
        }

        @McpTool(description = "Holds none")
        public Tree tree() {
            return new Tree(List.of());
        }

        @McpTool(description = "Refuses")
        public Problem refuse() {
            return Problem.of(404);
        }

        @McpTool(description = "Holds results")
        public Report report() {
            return new Report(List.of());
        }

        @McpTool(description = "Fails")
        public Result<String, Exception> annotated() {
            return failure();
        }
    }

    public static class Callbacks {
        @Tool(description = "Fails")
        public Result<String, Exception> callback() {
            return failure();
        }

        @Bean
        ToolCallbackProvider provider() {
            return MethodToolCallbackProvider.builder()
                    .toolObjects(new Callbacks())
                    .build();
        }
    }

    @Test
    void anMcpToolGivesAnError() {
        try (App app = Beside.start(
                        Stack.TOMCAT,
                        true,
                        Beside.MCP,
                        Tools.class,
                        Callbacks.class,
                        "spring.ai.mcp.server.protocol=streamable");
                McpSyncClient client = McpClient.sync(HttpClientStreamableHttpTransport.builder(
                                        app.uri("/").toString())
                                .build())
                        .build()) {
            for (String tool : List.of("annotated", "callback")) {
                McpSchema.CallToolResult result = client.callTool(McpSchema.CallToolRequest.builder(tool)
                        .arguments(Map.of())
                        .build());

                assertThat(result.toString()).doesNotContain("secret", "SQLException");
                assertThat(result.isError()).isTrue();
            }
        }
    }

    @Controller
    static class Fields {
        @QueryMapping
        Result<String, Exception> failed() {
            return failure();
        }

        @QueryMapping
        Mono<Result<String, Exception>> later() {
            return Mono.just(failure());
        }

        @QueryMapping
        List<Result<String, Exception>> several() {
            return List.of(Result.ok("one"), failure());
        }

        @QueryMapping
        Optional<Result<String, Exception>> colour() {
            return Optional.of(failure());
        }

        @QueryMapping
        Result<String, Exception> succeeded() {
            return Result.ok("yes");
        }

        @QueryMapping
        Result<String, String> boxed() {
            return Result.err("sold out");
        }

        @SubscriptionMapping
        Flux<Result<String, Exception>> events() {
            return Flux.just(Result.ok("one"), failure());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aGraphQlScalarGivesAnError(Stack stack) {
        try (App app = Beside.start(
                stack, true, Beside.GRAPHQL, Fields.class, "spring.graphql.schema.locations=classpath:results/")) {
            for (String field : List.of("failed", "later", "several", "colour")) {
                assertThat(app.post("/graphql", "{\"query\":\"{fine " + field + "}\"}")
                                .body())
                        .contains("INTERNAL_ERROR", "\"fine\":\"fine\"", "\"" + field + "\":null")
                        .doesNotContain("secret");
            }
            assertThat(app.post("/graphql", "{\"query\":\"{succeeded boxed {error}}\"}")
                            .body())
                    .isEqualTo("{\"data\":{\"succeeded\":\"yes\",\"boxed\":{\"error\":\"sold out\"}}}");
            assertThat(app.send(
                                    "POST",
                                    "/graphql",
                                    "{\"query\":\"subscription {events}\"}",
                                    "Content-Type",
                                    "application/json",
                                    "Accept",
                                    "text/event-stream")
                            .body())
                    .contains("\"events\":\"one\"", "INTERNAL_ERROR")
                    .doesNotContain("secret");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void startUpNamesTheSettingThatAResultNeeds(boolean enabled) {
        try (Logs logs = new Logs()) {
            Beside.start(
                            Stack.TOMCAT,
                            true,
                            Beside.MCP,
                            Beside.GRAPHQL,
                            Tools.class,
                            Fields.class,
                            "spring.graphql.schema.locations=classpath:results/",
                            "handled.ai.enabled=" + enabled,
                            "handled.graphql.enabled=" + enabled)
                    .close();

            List<String> warnings = logs.lines().stream()
                    .filter(line -> line.contains("return a Result"))
                    .toList();
            if (enabled) {
                assertThat(warnings).isEmpty();
            } else {
                assertThat(warnings)
                        .satisfiesExactlyInAnyOrder(
                                line -> assertThat(line)
                                        .contains(
                                                "Tools.annotated",
                                                "Tools.report",
                                                "Tools.refuse",
                                                "Tools.folders",
                                                "handled.ai.enabled")
                                        .doesNotContain("Tools.tree"),
                                line -> assertThat(line)
                                        .contains("Fields.later", "Fields.boxed", "handled.graphql.enabled"));
            }
        }
    }
}
