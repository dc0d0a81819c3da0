package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpServerFeatures;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import jakarta.persistence.QueryTimeoutException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.mcp.SyncMcpToolCallback;
import org.springframework.ai.mcp.annotation.McpResource;
import org.springframework.ai.mcp.annotation.McpTool;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.annotation.ToolParam;
import org.springframework.ai.tool.function.FunctionToolCallback;
import org.springframework.ai.tool.method.MethodToolCallbackProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.validation.annotation.Validated;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Tools over MCP, with the SDK's own client, and in a chat with a stub model. */
class AiToolsTest {

    record Line(
            @JsonProperty("qty") @Min(1) int quantity,
            LocalDate due,

            @JsonProperty(value = "gift_note") @Size(max = 3) @ToolParam(required = false) @Nullable
            String giftNote) {}

    record Receipt(String id) {}

    @AsProblem(kind = ErrorKind.NOT_FOUND, code = "order_missing", message = "No order {id}")
    record Missing(long id) {}

    @AsProblem(kind = ErrorKind.CONFLICT, code = "blocked", message = "Not now")
    record Blocked(String reason) {}

    record Typed(
            @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME) Object part) {}

    record Flat(int line, @JsonUnwrapped Result<Receipt, Object> result) {}

    record Group(Stream<Result<Receipt, Object>> all) {}

    private static final List<Result<Receipt, Object>> SEVERAL = List.of(
            Result.ok(new Receipt("r1")), Result.err(new Blocked("secret")), Result.err(new IOException("secret")));

    private static final String SEVERAL_AS_SENT = "[{'value':{'id':'r1'}},{'error':{'code':'blocked','detail':'"
            + "Not now'}},{'error':"
            + "{'code':'internal','detail':'The service had an unexpected error. Quote the 'errorId' when you report it.'}}]";

    /** What a tool does for each name, and what the client then reads. */
    private static final Map<String, String> EXPECTED = Map.of(
            "limit",
                    "{'code':'rate_limited','detail':'The caller has sent too many requests.','retryable':true,'retryAfter':30}",
            "duplicate",
                    "{'code':'already_exists','detail':'The resource that the request would create already exists.'}",
            "checked",
                    "{'code':'internal','detail':'The service had an unexpected error. Quote the 'errorId' when you report it.'}",
            "timeout",
                    "{'code':'timeout','detail':'The request timed out, and may have taken effect.','retryable':false}",
            "outage", "{'code':'unavailable','detail':'The service is temporarily unavailable.','retryable':false}",
            "err", "{'code':'order_missing','detail':'No order 7','id':7}");

    private static final AtomicInteger PAYMENTS = new AtomicInteger();
    private static final AtomicReference<McpSyncClient> OTHER = new AtomicReference<>();

    private static Result<Receipt, Object> work(String what) throws IOException {
        return switch (what) {
            case "limit" ->
                throw new CompletionException(
                        new HandledException("secret", null, RateLimit.after(Duration.ofSeconds(30))));
            case "duplicate" -> throw new DuplicateKeyException("insert secret");
            case "checked" -> throw new IOException("secret");
            case "timeout" -> throw new QueryTimeoutException("secret");
            case "outage" -> throw new RejectedExecutionException();
            case "deliberate" ->
                throw McpError.builder(-32602).message("Deliberate").build();
            case "error" -> throw new AssertionError("secret");
            case "relayed" ->
                throw catchThrowableOfType(
                        McpError.class,
                        () -> OTHER.get()
                                .readResource(McpSchema.ReadResourceRequest.builder("shop://broken")
                                        .build()));
            case "err" -> Result.err(new Missing(7));
            default -> Result.ok(new Receipt("r1"));
        };
    }

    private static McpSchema.CallToolResult builtByHand(boolean fine) {
        Map<String, Object> content = new LinkedHashMap<>();
        content.put("all", fine ? List.of(new Receipt(null)) : SEVERAL.stream());
        content.put("shipped", null);
        return McpSchema.CallToolResult.builder()
                .addContent(new McpSchema.TextContent(null, "Partly done", Map.of("part", fine ? 1 : SEVERAL.get(1))))
                .structuredContent(content)
                .meta(Map.of("first", fine ? 1 : SEVERAL.get(1)))
                .build();
    }

    @Validated
    public static class Sync {
        @McpTool(description = "Writes", generateOutputSchema = true)
        public Result<Receipt, Object> write(String what, McpTransportContext context) throws IOException {
            return work(what);
        }

        @McpTool(description = "Reads", annotations = @McpTool.McpAnnotations(readOnlyHint = true))
        public void read(String what) throws IOException {
            work(what);
        }

        @McpTool(description = "Checks")
        public String check(List<@Valid Line> lines) {
            return "fine";
        }

        @McpTool(description = "Refuses")
        public Optional<Result<String, Problem>> refuse() {
            return Optional.of(Result.err(Problem.of(ErrorKind.NOT_FOUND)));
        }

        @McpTool(description = "Works on several")
        public List<Result<Receipt, Object>> several() {
            return SEVERAL;
        }

        @McpTool(description = "Builds its result")
        public McpSchema.CallToolResult built(boolean fine) {
            return builtByHand(fine);
        }

        @McpTool(description = "Refuses plainly")
        public Problem reject() {
            return Problem.of(ErrorKind.NOT_FOUND);
        }

        @McpResource(uri = "shop://terms", name = "terms")
        public String terms() {
            return "none";
        }
    }

    @Validated
    public static class Async {
        @McpTool(description = "Writes")
        public Mono<Result<Receipt, Object>> write(String what, McpTransportContext context) {
            return Mono.fromCallable(() -> work(what));
        }

        @McpTool(description = "Reads", annotations = @McpTool.McpAnnotations(readOnlyHint = true))
        public Mono<Void> read(String what) throws IOException {
            work(what);
            return Mono.empty();
        }

        @McpTool(description = "Checks")
        public Mono<String> check(List<@Valid Line> lines) {
            return Mono.just("fine");
        }

        @McpTool(description = "Refuses")
        public Mono<Optional<Result<String, Problem>>> refuse() {
            return Mono.just(Optional.of(Result.err(Problem.of(ErrorKind.NOT_FOUND))));
        }

        @McpTool(description = "Builds its result")
        public Mono<McpSchema.CallToolResult> built(boolean fine) {
            return Mono.just(builtByHand(fine));
        }

        @McpTool(description = "Refuses plainly")
        public Mono<Problem> reject() {
            return Mono.just(Problem.of(ErrorKind.NOT_FOUND));
        }

        @McpTool(description = "Works on several")
        public Mono<List<Result<Receipt, Object>>> several() {
            return Mono.just(SEVERAL);
        }
    }

    public static class Callbacks {
        @Tool(description = "Works")
        public Result<Receipt, Object> callback(String what, @ToolParam(required = false) LocalDate due)
                throws IOException {
            return work(what);
        }

        @Tool(description = "Pays, and then needs its argument")
        public String book(String city) {
            PAYMENTS.incrementAndGet();
            return city.trim();
        }

        @Tool(description = "Counts")
        public int count(int times) {
            return times;
        }

        @Tool(description = "Returns JSON as text")
        public Result<String, Object> text() {
            return Result.ok("{\"id\":1}");
        }

        @Tool(description = "Works on several")
        public Result<Group, Object> grouped() {
            return Result.ok(new Group(SEVERAL.stream()));
        }

        @Tool(description = "Works in parallel")
        public Stream<Object> parallel() {
            return IntStream.range(0, 500).parallel().mapToObj(i -> SEVERAL.get(1));
        }

        @Tool(description = "Counts each result")
        public Map<Result<Receipt, Object>, Integer> counted() {
            return Map.of(SEVERAL.get(1), 2);
        }

        @Tool(description = "Has an unwrapped field")
        public Flat flat() {
            return new Flat(1, SEVERAL.get(1));
        }

        @Tool(description = "Has a field with a type id")
        public Typed typed() {
            return new Typed(SEVERAL.get(1));
        }

        @Tool(description = "Refuses")
        public Problem decline() {
            return Problem.of(ErrorKind.NOT_FOUND);
        }

        @Bean
        ToolCallbackProvider provider() {
            return MethodToolCallbackProvider.builder()
                    .toolObjects(new Callbacks())
                    .build();
        }
    }

    private static App server(String type, String protocol, boolean enabled) {
        return Beside.start(
                Stack.TOMCAT,
                true,
                Beside.MCP,
                type.equals("sync") ? Sync.class : Async.class,
                Callbacks.class,
                "handled.ai.enabled=" + enabled,
                "spring.ai.mcp.server.type=" + type,
                "spring.ai.mcp.server.protocol=" + protocol);
    }

    private static McpSyncClient clientOf(App app) {
        return McpClient.sync(
                        HttpClientStreamableHttpTransport.builder(app.uri("/").toString())
                                .build())
                .build();
    }

    private static String stable(String text) {
        return text.replaceAll(",\"errorId\":\"\\w+\"", "").replace('"', '\'');
    }

    private static String call(McpSyncClient client, String tool, Map<String, Object> arguments) {
        McpSchema.CallToolResult result = client.callTool(
                McpSchema.CallToolRequest.builder(tool).arguments(arguments).build());
        return (Boolean.TRUE.equals(result.isError()) ? "error " : "")
                + stable(((McpSchema.TextContent) result.content().get(0)).text());
    }

    @ParameterizedTest
    @CsvSource({"sync, streamable", "sync, stateless", "async, streamable", "async, stateless"})
    void eachKindOfServerSendsTheProblemAndLogsItOnce(String type, String protocol) {
        try (App app = server(type, protocol, true);
                McpSyncClient client = clientOf(app)) {
            for (String tool : List.of("write", "callback")) {
                EXPECTED.forEach((what, problem) -> {
                    try (Logs logs = new Logs()) {
                        assertThat(call(client, tool, Map.of("what", what))).isEqualTo("error " + problem);
                        assertThat(logs.lines())
                                .filteredOn(line -> line.contains(" failed with "))
                                .singleElement()
                                .asString()
                                .contains("Tool " + tool);
                    }
                });
                assertThat(call(client, tool, Map.of("what", "fine"))).isEqualTo("{'id':'r1'}");
            }
            assertThat(call(client, "write", Map.of("what", "error"))).startsWith("error {'code':'internal'");
            assertThat(call(client, "refuse", Map.of())).startsWith("error {'code':'not_found'");
            assertThat(call(client, "reject", Map.of())).startsWith("error {'code':'not_found'");
            try (Logs logs = new Logs()) {
                assertThat(call(client, "several", Map.of())).isEqualTo(SEVERAL_AS_SENT);
                assertThat(call(client, "grouped", Map.of())).isEqualTo("{'all':" + SEVERAL_AS_SENT + "}");
                assertThat(logs.lines())
                        .filteredOn(line -> line.contains(" failed with 500"))
                        .satisfiesExactly(
                                line -> assertThat(line).contains("Tool several"),
                                line -> assertThat(line).contains("Tool grouped"));
            }
            assertThat(call(client, "typed", Map.of()))
                    .isEqualTo("{'part':{'error':{'code':'blocked','detail':'Not now'}}}");
            assertThat(call(client, "flat", Map.of()))
                    .isEqualTo("{'line':1,'error':{'code':'blocked','detail':'Not now'}}");
            assertThat(call(client, "counted", Map.of())).contains("blocked").doesNotContain("secret");
            assertThat(call(client, "text", Map.of())).isEqualTo("{'id':1}");
            assertThat(built(client, false))
                    .isEqualTo("[{'all':" + SEVERAL_AS_SENT
                            + ",'shipped':null},{'first':{'error':{'code':'blocked','detail':'Not now'}}}]");
            assertThat(call(client, "parallel", Map.of()))
                    .startsWith("[{'error':{'code':'blocked'")
                    .doesNotContain("secret");
            assertThat(call(client, "decline", Map.of())).startsWith("error {'code':'not_found'");
            assertThat(call(client, "count", Map.of("times", 3_000_000_000L))).contains("'/times'", "type_mismatch");
            assertThat(call(
                            client,
                            "check",
                            Map.of("lines", List.of(Map.of("qty", 1, "due", "2030-01-31", "gift_note", "long")))))
                    .contains("'/lines/0/gift_note'");
            assertThat(call(client, "read", Map.of("what", "timeout"))).contains("'retryable':true");
            assertThat(call(client, "read", Map.of("what", "fine"))).isEqualTo("'Done'");
            assertThatThrownBy(() -> call(client, "write", Map.of("what", "deliberate")))
                    .hasMessageContaining("Deliberate");
            assertThat(call(client, "check", Map.of("lines", List.of(Map.of("qty", 0, "due", "2030-01-31")))))
                    .contains("invalid_input", "'/lines/0/qty'");
            assertThat(call(client, "check", Map.of("lines", List.of(Map.of("qty", 1, "due", "soon")))))
                    .contains("invalid_input", "'/lines/0/due'");
            assertThat(call(client, "callback", Map.of("what", "fine", "due", "soon")))
                    .contains("invalid_input", "'/due'")
                    .doesNotContain("soon");
        }
    }

    /** Returns the structured content and the metadata of the result that a tool builds. */
    private static String built(McpSyncClient client, boolean fine) {
        McpSchema.CallToolResult result = client.callTool(McpSchema.CallToolRequest.builder("built")
                .arguments(Map.of("fine", fine))
                .build());
        assertThat(result.content().toString()).contains("Partly done", "part=").doesNotContain("secret");
        return stable(JsonMapper.shared().writeValueAsString(List.of(result.structuredContent(), result.meta())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"streamable", "stateless"})
    void aBuiltResultWithoutErrorsIsSentAsWithTheSettingOff(String protocol) {
        try (App off = server("sync", protocol, false);
                App on = server("sync", protocol, true);
                McpSyncClient plain = clientOf(off);
                McpSyncClient covered = clientOf(on)) {
            assertThat(built(covered, true)).isEqualTo(built(plain, true)).contains("'shipped':null");
        }
    }

    @Test
    void theManualShowsTheSame() throws IOException {
        assertThat(stable(Files.readString(Path.of("../../docs/guides/ai-tools.md"))))
                .contains(
                        EXPECTED.get("limit"), SEVERAL_AS_SENT.substring(0, SEVERAL_AS_SENT.lastIndexOf(",{'error'")));
    }

    @Test
    void withTheSettingOffSpringAiSendsTheMessage() {
        try (App app = server("sync", "streamable", false);
                McpSyncClient client = clientOf(app)) {
            assertThat(call(client, "read", Map.of("what", "duplicate"))).startsWith("error insert secret");
            assertThat(call(client, "grouped", Map.of())).startsWith("error ").doesNotContain("secret");
            assertThat(call(client, "callback", Map.of("what", "fine"))).isEqualTo("{'value':{'id':'r1'}}");
        }
    }

    static class HandWritten {
        @Bean
        List<McpServerFeatures.SyncToolSpecification> own() {
            return List.of(new McpServerFeatures.SyncToolSpecification(
                    McpSchema.Tool.builder("own", Map.<String, Object>of("type", "object"))
                            .build(),
                    (exchange, request) -> McpSchema.CallToolResult.builder().build()));
        }
    }

    @Test
    void startUpNamesWhatIsNotCovered() {
        try (Logs logs = new Logs()) {
            Beside.start(
                            Stack.TOMCAT,
                            true,
                            Beside.MCP,
                            Sync.class,
                            Callbacks.class,
                            HandWritten.class,
                            "handled.ai.enabled=true")
                    .close();
            assertThat(logs.lines()).anyMatch(line -> line.contains("client: resource 'terms', tool 'own'."));

            // A server that takes its tools from elsewhere has none of the beans that the adapter knows.
            Beside.start(Stack.TOMCAT, true, Sync.class, "handled.ai.enabled=true")
                    .close();
            assertThat(logs.lines())
                    .anyMatch(
                            line -> line.contains(
                                    "resource 'terms', tool 'built', tool 'check', tool 'read', tool 'refuse', tool 'reject', tool 'several', tool 'write'"));
        }
    }

    /** Has a stub model call one tool, and returns what the model is told. */
    private static String chat(
            App app, Stub model, String tool, Map<String, Object> arguments, ToolCallback... remote) {
        AtomicReference<String> told = new AtomicReference<>();
        model.handles(call -> {
            JsonNode last = JsonMapper.shared()
                    .readTree(call.getRequestBody())
                    .path("messages")
                    .valueStream()
                    .reduce((one, next) -> next)
                    .orElseThrow();
            boolean answered = last.path("role").asString().equals("tool");
            told.set(last.path("content").asString());
            Map<String, Object> message = answered
                    ? Map.of("role", "assistant", "content", "Thanks")
                    : Map.of(
                            "role",
                            "assistant",
                            "content",
                            "",
                            "tool_calls",
                            List.of(Map.of("id", "1", "function", Map.of("name", tool, "arguments", arguments))));
            Stub.send(
                    call,
                    200,
                    JsonMapper.shared()
                            .writeValueAsString(Map.of(
                                    "model",
                                    "stub",
                                    "created_at",
                                    "2030-01-31T12:00:00Z",
                                    "done",
                                    true,
                                    "message",
                                    message)),
                    0);
        });
        assertThat(app.bean(ChatClient.Builder.class)
                        .build()
                        .prompt("Go")
                        .tools(remote.length > 0 ? remote[0] : new Callbacks())
                        .call()
                        .content())
                .isEqualTo("Thanks");
        return stable(told.get());
    }

    private static App chatting(Stub model, String setting) {
        return Beside.start(
                Stack.TOMCAT,
                true,
                Beside.SPRING_AI,
                "handled.ai.enabled=true",
                "spring.ai.ollama.base-url=" + model.url(),
                setting);
    }

    @Test
    void aChatsModelIsToldTheSame() {
        try (Stub model = new Stub();
                App app = chatting(model, "spring.ai.tools.throw-exception-on-error=false")) {
            EXPECTED.forEach((what, problem) -> assertThat(chat(app, model, "callback", Map.of("what", what)))
                    .isEqualTo(problem));

            assertThat(chat(app, model, "callback", Map.of("what", "fine"))).isEqualTo("{'id':'r1'}");
            assertThat(chat(app, model, "callback", Map.of("what", "deliberate")))
                    .isEqualTo("Deliberate");
            assertThat(chat(app, model, "count", Map.of("times", "often"))).contains("'/times'", "type_mismatch");
            assertThat(chat(app, model, "count", Map.of("times", List.of(1)))).contains("'/times'", "type_mismatch");
            assertThat(chat(app, model, "count", Map.of())).contains("'/times'", "required");
            assertThat(chat(app, model, "grouped", Map.of())).isEqualTo("{'all':" + SEVERAL_AS_SENT + "}");
            assertThat(chat(
                            app,
                            model,
                            "function",
                            Map.of("id", "r2"),
                            FunctionToolCallback.<Receipt, Object>builder("function", receipt -> SEVERAL.get(1))
                                    .inputType(Receipt.class)
                                    .build()))
                    .isEqualTo("{'code':'blocked','detail':'Not now'}");
            assertThat(chat(app, model, "book", Map.of())).contains("'/city'", "required");
            assertThat(PAYMENTS).hasValue(0);
        }
    }

    @Test
    void whatTheProcessorRethrowsStillEndsTheChat() {
        try (Stub model = new Stub();
                App app = chatting(model, "spring.ai.tools.throw-exception-on-error=true")) {
            assertThatThrownBy(() -> chat(app, model, "callback", Map.of("what", "duplicate")))
                    .hasRootCauseInstanceOf(DuplicateKeyException.class);
            assertThatThrownBy(() -> chat(app, model, "callback", Map.of("what", "checked")))
                    .hasCauseInstanceOf(IOException.class);
        }
    }

    public static class Remote {
        final CountDownLatch released = new CountDownLatch(1);

        @McpResource(uri = "shop://broken", name = "broken")
        public String broken() {
            throw new IllegalStateException("secret");
        }

        @McpTool(description = "Stalls")
        public String remote(boolean stall) throws InterruptedException {
            if (stall) {
                released.await();
            }
            throw new IllegalStateException("Its own words");
        }
    }

    @Test
    void anotherServersErrorResultPassesButAFailedCallToItIsOurs() {
        try (Stub model = new Stub();
                App server = Beside.start(
                        Stack.TOMCAT, false, Beside.MCP, Remote.class, "spring.ai.mcp.server.protocol=stateless");
                McpSyncClient client = McpClient.sync(HttpClientStreamableHttpTransport.builder(
                                        server.uri("/").toString())
                                .build())
                        .requestTimeout(Duration.ofSeconds(5))
                        .build();
                App app = chatting(model, "spring.ai.tools.throw-exception-on-error=false");
                Logs logs = new Logs()) {
            ToolCallback tool = SyncMcpToolCallback.builder()
                    .mcpClient(client)
                    .tool(client.listTools().tools().get(0))
                    .prefixedToolName("remote")
                    .build();

            assertThat(chat(app, model, "remote", Map.of("stall", false), tool)).contains("Its own words");
            String told = chat(app, model, "remote", Map.of("stall", true), tool);
            server.bean(Remote.class).released.countDown();

            assertThat(told).isEqualTo(EXPECTED.get("timeout"));
            assertThat(logs.lines()).anyMatch(line -> line.contains("Tool remote failed with 504"));
        }
    }

    @Test
    void anotherServersProtocolErrorIsNotTheToolsOwn() {
        try (Stub model = new Stub();
                App other = Beside.start(
                        Stack.TOMCAT, false, Beside.MCP, Remote.class, "spring.ai.mcp.server.protocol=stateless");
                McpSyncClient toOther = clientOf(other);
                App server = server("sync", "stateless", true);
                McpSyncClient client = clientOf(server);
                App app = chatting(model, "spring.ai.tools.throw-exception-on-error=false")) {
            OTHER.set(toOther);
            Map<String, Object> arguments = Map.of("what", "relayed");

            assertThat(chat(app, model, "callback", arguments)).isEqualTo(EXPECTED.get("checked"));
            assertThat(List.of(call(client, "write", arguments), call(client, "callback", arguments)))
                    .containsOnly("error " + EXPECTED.get("checked"));
        }
    }

    record Assistant(ChatModel model) {}

    record CoveredAssistant(ChatClient.Builder chats) {}

    @Test
    void startUpNamesABeanThatMayMakeAChatClientOfItsOwn() {
        try (Logs logs = new Logs()) {
            Beside.start(
                            Stack.TOMCAT,
                            true,
                            Beside.SPRING_AI,
                            Assistant.class,
                            CoveredAssistant.class,
                            "handled.ai.enabled=true")
                    .close();

            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("ChatClient.create"))
                    .singleElement()
                    .asString()
                    .contains("Assistant")
                    .doesNotContain("CoveredAssistant", "springframework");
        }
    }
}
