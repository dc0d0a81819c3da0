package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.HandleRegistry;
import dev.handled.catalog.ApiProblems;
import dev.handled.catalog.AsProblem;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.http.ProblemCustomizer;
import dev.handled.property.ErrorKind;
import dev.handled.property.Extension;
import dev.handled.property.Problem;
import dev.handled.property.UpstreamProblem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class RelayedProblemsTest {

    private static final String PROBLEM = "Content-Type: application/problem+json";
    private static final String TAKEN = """
            {"type":"http://internal/x","title":"Taken","status":409,"detail":"Use another address","instance":"/internal/users","code":"email_taken",
             "errors":[{"pointer":"/plan","code":"type_mismatch","detail":"is wrong","allowed":["A"]}],
             "traceId":"t","errorId":"e1","causes":["secret"],"service":"users","fee":19.90}""";

    @AutoClose
    private static final Stub SERVICE = new Stub();

    @AsProblem(status = 409, code = "seat_taken", members = "seat")
    record SeatTaken(int seat) {}

    @RestController
    static class Api {
        @Bean
        ProblemCustomizer service() {
            return (outcome, exchange) -> Map.of("service", "bff");
        }

        @Bean
        UpstreamFormat envelope() {
            return (status, body) -> body.get("errorCode") instanceof String code
                    ? Map.of("code", code, "detail", body.get("message"), "seat", 7, "errorId", "e2")
                    : null;
        }

        @RequestMapping("/calls/{client}")
        @ApiProblems("email_taken")
        Mono<Void> call(
                @PathVariable Clients client,
                @RequestParam(defaultValue = "") String then,
                @RequestParam Optional<Integer> port) {
            return Mono.<Void>defer(() -> {
                        Throwable failure = client.failure(
                                port.map(own -> "http://127.0.0.1:" + own).orElseGet(SERVICE::url),
                                Duration.ofSeconds(20));
                        return Mono.error(
                                switch (then) {
                                    case "hide" ->
                                        Problem.of(ErrorKind.INTERNAL).toException(failure);
                                    case "relay" ->
                                        registry.handle(failure, UpstreamProblem.class)
                                                .orElseThrow()
                                                .toProblem()
                                                .toException(failure);
                                    default -> new CompletionException(failure);
                                });
                    })
                    .subscribeOn(Schedulers.boundedElastic());
        }

        @Autowired
        HandleRegistry registry;
    }

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class,
            "handled.mappings[0].upstream-code=email_taken, seat_taken",
            "handled.mappings[0].status=409",
            "handled.mappings[1].upstream-code=plan_limit",
            "handled.mappings[1].status=429",
            "handled.mappings[1].code=slow_down");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            members=fee, absent | Pay {fee} {node} {absent} | 'detail':'Pay 19.90 {node} ?' | ,'fee':19.90
            members=            | Pay {fee}                 | 'detail':'Pay {fee}'          | ""
            """)
    void membersChoosesTheFieldsThatArePassedOn(String members, String message, String detail, String fields) {
        SERVICE.replies(409, TAKEN.replace("\"fee\"", "\"node\":\"10.0.0.7\",\"fee\""), PROBLEM);
        try (App app = App.start(
                Stack.TOMCAT,
                Api.class,
                "handled.mappings[0].upstream-code=email_taken",
                "handled.mappings[0].status=409",
                "handled.mappings[0].message=" + message,
                "handled.mappings[0]." + members)) {
            assertThat(app.get("/calls/REST_CLIENT").stableBody())
                    .contains(detail)
                    .endsWith("'allowed':['A']}],'service':'bff'" + fields + "}");
        }
    }

    @Test
    void aTranslationCanNameAFieldThatIsPassedOn() {
        SERVICE.replies(409, TAKEN, PROBLEM);
        try (Logs logs = new Logs();
                App app = App.start(
                        Stack.TOMCAT,
                        Api.class,
                        "spring.messages.basename=i18n/relayed",
                        "handled.mappings[0].upstream-code=email_taken",
                        "handled.mappings[0].status=409",
                        "handled.mappings[0].members=fee")) {
            assertThat(app.get("/calls/REST_CLIENT").stableBody()).contains("'detail':'Pay 19.90'");
            assertThat(logs.lines()).noneMatch(line -> line.contains("placeholder"));
        }
    }

    @RestController
    static class Users {
        @Bean
        ProblemCustomizer node() {
            return (outcome, exchange) -> Map.of("node", "10.0.0.7", "pod, näme", "users-1", "fee", 0);
        }

        @RequestMapping("/**")
        void register() {
            throw Problem.of(ErrorKind.CONFLICT)
                    .code("email_taken")
                    .with(new Extension("fee", 5))
                    .with(new Extension("Node", "own"))
                    .toException();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theFieldsOfACalledServicesCustomizersArePassedOnOnlyByName(Stack stack) {
        try (App users = App.start(stack, Users.class);
                App named = App.start(
                        stack,
                        Api.class,
                        "handled.mappings[0].upstream-code=email_taken",
                        "handled.mappings[0].status=409",
                        "handled.mappings[0].members=node")) {
            assertThat(users.get("/").body()).contains("10.0.0.7", "users-1");
            for (Clients client : List.of(Clients.REST_CLIENT, Clients.WEB_CLIENT, Clients.FEIGN)) {
                String call = "/calls/" + client + "?port=" + users.port("server");
                for (String then : List.of("", "&then=relay")) {
                    assertThat(APPS.on(stack).get(call + then).stableBody())
                            .endsWith("'code':'email_taken','service':'bff','fee':5,'Node':'own'}");
                }
                assertThat(named.get(call).stableBody())
                        .endsWith("'code':'email_taken','service':'bff','node':'10.0.0.7'}");
            }
        }
    }

    static Stream<Arguments> clients() {
        return Stream.of(Stack.TOMCAT, Stack.NETTY)
                .flatMap(stack -> Stream.of(Clients.REST_CLIENT, Clients.WEB_CLIENT, Clients.FEIGN)
                        .map(client -> arguments(stack, client)));
    }

    @ParameterizedTest
    @MethodSource("clients")
    void aMappedCodeIsPassedOnWithoutWhatIsInternal(Stack stack, Clients client) {
        SERVICE.replies(409, TAKEN, PROBLEM);

        assertThat(APPS.on(stack)
                        .get("/calls/" + client)
                        .isProblem(409, "email_taken")
                        .stableBody())
                .isEqualTo(
                        "{'title':'Taken','status':409,'detail':'Use another address','instance':'/calls/" + client
                                + "','code':'email_taken',"
                                + "'errors':[{'pointer':'/plan','code':'type_mismatch','detail':'is wrong','allowed':['A']}],'service':'bff','fee':19.90}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?then=relay"})
    void theCountOfOmittedViolationsIsPassedOn(String then) {
        SERVICE.replies(409, TAKEN.replace("\"traceId\"", "\"errorsOmitted\":50,\"traceId\""), PROBLEM);

        assertThat(APPS.on(Stack.TOMCAT).get("/calls/REST_CLIENT" + then).stableBody())
                .contains("'allowed':['A']}],'errorsOmitted':50,");
    }

    @Test
    void anotherStatusOrCodeOrTheApplicationsOwnWrapperPassesNothingOn() {
        App app = APPS.on(Stack.TOMCAT);
        SERVICE.replies(409, TAKEN, PROBLEM);
        assertThat(app.get("/calls/FEIGN?then=hide").isProblem(500, "internal").stableBody())
                .doesNotContain("address", "fee");

        SERVICE.replies(400, TAKEN, PROBLEM);
        assertThat(app.get("/calls/FEIGN").isProblem(502, "upstream_failed").stableBody())
                .doesNotContain("address", "fee");

        SERVICE.replies(400, TAKEN.replace("email_taken", "invalid_input"), PROBLEM);
        app.get("/calls/FEIGN").isProblem(502, "upstream_failed");
        assertThat(app.get("/calls/FEIGN?then=relay")
                        .isProblem(400, "invalid_input")
                        .body())
                .contains("/plan", "'bff'".replace('\'', '"'))
                .doesNotContain("internal", "secret", "e1");
    }

    @Test
    void aRelayedLimitKeepsItsDelayAndInvitesNoRepeatOfAWrite() {
        SERVICE.replies(429, "{\"code\":\"plan_limit\"}", PROBLEM, "Retry-After: 9");

        Answer limited = APPS.on(Stack.TOMCAT).post("/calls/WEB_CLIENT", "").isProblem(429, "slow_down");

        assertThat(limited.header("Retry-After")).containsExactly("9");
        assertThat(limited.header("X-Should-Retry")).containsExactly("false");
    }

    @ParameterizedTest
    @MethodSource("clients")
    void anEnvelopeGivesACodeATypedErrorAndTheLogsFields(Stack stack, Clients client) {
        App app = APPS.on(stack);
        SERVICE.replies(409, "{\"errorCode\":\"seat_taken\",\"message\":\"Pick another\"}");
        Throwable failure = client.failure(SERVICE.url(), Duration.ofSeconds(20));

        assertThat(app.bean(HandleRegistry.class)
                        .handle(failure, UpstreamProblem.class)
                        .flatMap(problem -> problem.as(SeatTaken.class)))
                .contains(new SeatTaken(7));
        assertThat(app.get("/calls/" + client).isProblem(409, "seat_taken").body())
                .contains("Pick another");

        SERVICE.replies(500, "{\"errorCode\":\"broken\",\"message\":\"Sorry\"}");
        try (Logs logs = new Logs()) {
            app.get("/calls/" + client).isProblem(502, "upstream_failed");
            assertThat(logs.fields())
                    .containsEntry("upstreamCode", "broken")
                    .containsEntry("upstreamErrorId", "e2")
                    .containsEntry(
                            "errorHandle",
                            client.name().toLowerCase(Locale.ROOT).replace('_', '-'));
        }
    }

    @AsProblem(status = 409, code = "suspended", members = "reason")
    record Suspended(String reason) {}

    @AsProblem(status = 409, code = "moved", members = "id")
    record Moved(long id) {}

    @Test
    void aTypedErrorWhoseFieldsTheEnvelopeDroppedIsLoggedOnce() {
        HandleRegistry registry = APPS.on(Stack.TOMCAT).bean(HandleRegistry.class);
        Function<String, UpstreamProblem> received = code -> {
            SERVICE.replies(409, "{\"errorCode\":\"" + code + "\",\"message\":\"No\"}");
            return registry.handle(Clients.REST_CLIENT.failure(SERVICE.url()), UpstreamProblem.class)
                    .orElseThrow();
        };
        try (Logs logs = new Logs()) {
            for (int i = 0; i < 2; i++) {
                assertThat(received.apply("suspended").as(Suspended.class)).contains(new Suspended(null));
                assertThat(received.apply("moved").as(Moved.class)).isEmpty();
                assertThat(received.apply("seat_taken").as(SeatTaken.class)).contains(new SeatTaken(7));
            }

            assertThat(logs.lines())
                    .satisfiesExactly(
                            line -> assertThat(line).startsWith("WARN").contains("Suspended", "[reason]"),
                            line -> assertThat(line).startsWith("WARN").contains("Moved", "[id]"));
        }
    }

    @Test
    void errorsInAShapeOfTheirOwnArePassedOnWithMembersToo() {
        SERVICE.replies(409, "{\"code\":\"email_taken\",\"errors\":{\"email\":\"is taken\"},\"fee\":5}", PROBLEM);
        try (App app = App.start(
                Stack.TOMCAT,
                Api.class,
                "handled.mappings[0].upstream-code=email_taken",
                "handled.mappings[0].status=409",
                "handled.mappings[0].members=")) {
            assertThat(app.get("/calls/REST_CLIENT").stableBody())
                    .contains("'errors':{'email':'is taken'}")
                    .doesNotContain("fee");
        }
    }

    @Test
    void errorsThatAreNullAreNotPassedOn() {
        SERVICE.replies(409, "{\"code\":\"email_taken\",\"errors\":null}", PROBLEM);

        assertThat(APPS.on(Stack.TOMCAT)
                        .get("/calls/FEIGN")
                        .isProblem(409, "email_taken")
                        .body())
                .doesNotContain("errors");
    }

    @ParameterizedTest
    @MethodSource("clients")
    void theEntryForACallWithNoResponseNamesTheService(Stack stack, Clients client) {
        App app = APPS.on(stack);
        SERVICE.drops();
        try (Logs logs = new Logs()) {
            app.get("/calls/" + client).isProblem(502, "upstream_failed");

            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("failed with 502"))
                    .singleElement()
                    .asString()
                    .contains(URI.create(SERVICE.url()).getAuthority());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<html>", "[]", "null", "{\"other\":1}", "{\"errorCode\":\"seat_taken\"}"})
    void aBodyThatNoFormatReadsStaysA502(String body) {
        SERVICE.replies(409, body);

        APPS.on(Stack.TOMCAT).get("/calls/REST_CLIENT").isProblem(502, "upstream_failed");
    }

    @Test
    void theCodesAreDeclared() {
        assertThat(APPS.on(Stack.TOMCAT).bean(ProblemCatalog.class).types())
                .map(type -> type.status() + " " + type.code())
                .containsExactly("409 email_taken", "409 seat_taken", "429 slow_down");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            not_found   | status=404         | the built-in code 'not_found'
            gone        | status=410         | the built-in code 'gone'
            C404        | status=404         | the built-in code 'C404'
            expired     | status=401         | a called service's 401
            broken      | kind=unavailable   | a called service's 503
            email_taken | code=taken         | no 'status'
            email_taken | sql-state=23505    | beside an 'exception'
            email_taken | expose-message=true | would show the client's exception
            """)
    void anEntryThatCannotBeMeantStopsStartUp(String code, String setting, String message) {
        assertThatThrownBy(() -> App.start(
                        null,
                        "handled.codes.404=C404",
                        "handled.mappings[0].upstream-code=" + code,
                        "handled.mappings[0]." + setting))
                .hasStackTraceContaining(message);
    }
}
