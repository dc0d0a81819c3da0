package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** One table of failures, raised at every place, gives the same status, headers and body on every server. */
class ResponsesOnEachServerTest {

    private static final String INTERNAL =
            "{'title':'Internal Server Error','status':500,'instance':'@','code':'internal'}";
    private static final String LIMITED =
            "{'title':'Too Many Requests','status':429,'instance':'@','code':'rate_limited','retryable':true,'retryAfter':30}";

    @RestControllerAdvice
    static class ForEveryException {
        @ExceptionHandler(exception = Throwable.class, produces = "application/x-never")
        void never() {}
    }

    /** The advice makes Spring MVC search for a handler, which it is otherwise spared. */
    @AutoClose
    private static final Apps WITH_BOOTS = new Apps(
            Failures.class,
            ForEveryException.class,
            "spring.mvc.problemdetails.enabled=true",
            "spring.webflux.problemdetails.enabled=true");

    @AutoClose
    private static final Apps PLAIN = new Apps(Failures.class);

    private static List<App> apps(Stack stack) {
        return List.of(PLAIN.on(stack), WITH_BOOTS.on(stack));
    }

    static Stream<Arguments> failures() {
        return Apps.onEachStack(
                arguments("quota", LIMITED, Map.of("retry-after", "30")),
                arguments("deep", LIMITED, Map.of("retry-after", "30")),
                arguments("composite", LIMITED, Map.of("retry-after", "30")),
                arguments("headers", LIMITED, Map.of("retry-after", "30", "x-note", "a  X-Forged: 1")),
                arguments("unknown-wait", LIMITED.replace(",'retryAfter':30", ""), Map.of()),
                arguments(
                        "missing",
                        "{'title':'Not Found','status':404,'detail':'No order {0} ${x} %s','instance':'@','code':'order_missing'}",
                        Map.of()),
                arguments(
                        "annotated",
                        "{'title':'Locked','status':423,'detail':'order.locked','instance':'@','code':'locked'}",
                        Map.of()),
                arguments(
                        "status",
                        "{'title':'Client Error','status':499,'detail':'Too slow','instance':'@','code':'status_499'}",
                        Map.of()),
                arguments(
                        "response",
                        "{'type':'urn:maintenance','title':'Maintenance','status':503,'detail':'Back soon','instance':'@','code':'maintenance','retryable':true,'retryAfter':120,'region':'eu'}",
                        Map.of("retry-after", "120", "x-note", "kept")),
                arguments(
                        "anonymous",
                        "{'title':'Unauthorized','status':401,'instance':'@','code':'unauthenticated'}",
                        Map.of("www-authenticate", "Bearer")),
                arguments(
                        "extensions",
                        "{'title':'Conflict','status':409,'instance':'@','code':'conflict','parcel':{'weightInGrams':5}}",
                        Map.of()),
                arguments("bug", INTERNAL, Map.of()),
                arguments("error", INTERNAL, Map.of()),
                arguments("eof", INTERNAL, Map.of()),
                arguments("pipe", INTERNAL, Map.of()),
                arguments("barrier", INTERNAL, Map.of()));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource
    void failures(Stack stack, String name, String body, Map<String, String> headers) {
        List<String> places = new ArrayList<>(
                List.of("controller", "future", "result", "mono", "entity", "mono-entity", "filter", "route"));
        if (stack != Stack.NETTY) {
            places.addAll(List.of("interceptor", "deferred"));
        }
        for (App app : apps(stack)) {
            for (String place : places) {
                String path = "/" + place + "/" + name;
                try (Logs logs = new Logs()) {
                    Answer answer = app.get(path + "?token=secret", "Accept", "application/json");

                    assertThat(answer.stableBody()).isEqualTo(body.replace("@", path));
                    answer.isProblem(
                            answer.json().path("status").asInt(),
                            answer.json().path("code").asString());
                    assertThat(ownHeaders(answer)).as(path).isEqualTo(headers);
                    assertThat(logs.lines())
                            .as(path)
                            .filteredOn(line -> !line.contains("logged once"))
                            .singleElement()
                            .asString()
                            .contains(
                                    "GET " + path + " failed with " + answer.status(),
                                    answer.json().path("errorId").asString(""));
                }
            }
        }
    }

    private static Map<String, String> ownHeaders(Answer answer) {
        Map<String, String> headers = new HashMap<>();
        answer.response().headers().map().forEach((name, values) -> headers.put(name, String.join("|", values)));
        headers.keySet()
                .removeAll(Set.of("content-type", "content-length", "cache-control", "date", "connection", "vary"));
        return headers;
    }

    @ParameterizedTest
    @EnumSource
    void springsOwnErrorsKeepTheirStatusAndHeaders(Stack stack) {
        for (App app : apps(stack)) {
            assertThat(app.get("/nowhere", "Accept", "application/json")
                            .isProblem(404, "not_found")
                            .stableBody())
                    .isEqualTo("{'title':'Not Found','status':404,'instance':'/nowhere','code':'not_found'}");
            Answer method = app.get("/json-only", "Accept", "application/json").isProblem(405, "method_not_allowed");
            assertThat(method.header("Allow")).containsExactly("POST");
            Answer type = app.send(
                            "POST", "/json-only", "x", "Content-Type", "text/secret", "Accept", "application/json")
                    .isProblem(415, "unsupported_media_type");
            assertThat(type.header("Accept")).containsExactly("application/json");
            Answer accept = app.send(
                            "POST", "/json-only", "{}", "Content-Type", "application/json", "Accept", "text/csv")
                    .isProblem(406, "not_acceptable");
            assertThat(List.of(method, type, accept))
                    .noneMatch(answer -> answer.json().has("detail"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void anOkIsWrittenAsItsValueWouldBe(Stack stack) {
        App app = PLAIN.on(stack);

        assertThat(Stream.of(
                                "/result/ok",
                                "/mono/ok",
                                "/entity/ok",
                                "/created",
                                "/value/text",
                                "/value/null",
                                "/own-404")
                        .map(app::get))
                .extracting(Answer::status, Answer::stableBody)
                .containsExactly(
                        tuple(201, "[{'weightInGrams':5}]"),
                        tuple(200, "[{'weightInGrams':5}]"),
                        tuple(202, "[{'weightInGrams':5}]"),
                        tuple(201, "{'weightInGrams':5}"),
                        tuple(200, "plain"),
                        tuple(200, ""),
                        tuple(404, ""));
        assertThat(app.get("/created").header("Location")).containsExactly("/parcels/5");
    }

    @Test
    void onWebFluxAStreamOfResultsIsAStreamOfValues() {
        assertThat(PLAIN.on(Stack.NETTY).get("/flux/ok").stableBody()).isEqualTo("[[{'weightInGrams':5}]]");
        PLAIN.on(Stack.NETTY).get("/flux/quota").isProblem(429, "rate_limited");
    }

    @ParameterizedTest
    @EnumSource
    void anErrThatIsNoExceptionAnswersForItselfOrIsA500(Stack stack) {
        PLAIN.on(stack).get("/value/kind").isProblem(409, "conflict");
        assertThat(PLAIN.on(stack)
                        .get("/value/other")
                        .isProblem(500, "internal")
                        .body())
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @EnumSource
    void anyAcceptAndHeadGetTheStatusAndHeaders(Stack stack) {
        App app = PLAIN.on(stack);
        for (String accept : List.of(
                "application/xml", "text/csv", "text/event-stream", "text/html", "text/html;q=x", ";;;/", "*/*")) {
            assertThat(app.get("/controller/quota", "Accept", accept)
                            .isProblem(429, "rate_limited")
                            .header("Retry-After"))
                    .containsExactly("30");
        }
        Answer head = app.send("HEAD", "/controller/quota", null);
        assertThat(List.of(head.status(), head.header("Retry-After"), head.body()))
                .containsExactly(429, List.of("30"), "");
        assertThat(app.get("/controller/unchanged"))
                .extracting(Answer::status, Answer::body)
                .containsExactly(304, "");
    }

    static Stream<Arguments> brokenExceptions() {
        return Apps.onEachStack(
                        arguments("/controller/cycle"),
                        arguments("/filter/cycle"),
                        arguments("/result/cycle"),
                        arguments("/route/cycle"),
                        arguments("/controller/no-message"),
                        arguments("/filter/no-message"),
                        arguments("/result/no-message"))
                // WebFlux overflows the stack on this one before anything of ours can see it.
                .filter(row -> !Arrays.asList(row.get()).equals(List.of(Stack.NETTY, "/controller/cycle")));
    }

    @ParameterizedTest
    @MethodSource
    void brokenExceptions(Stack stack, String path) {
        for (App app : stack == Stack.NETTY ? List.of(PLAIN.on(stack)) : apps(stack)) {
            assertThat(app.get(path, "Accept", "application/json").stableBody()).isEqualTo(INTERNAL.replace("@", path));
        }
    }
}
