package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.http.ProblemCustomizer;
import dev.handled.http.ProblemFormat;
import dev.handled.property.ErrorKind;
import dev.handled.property.Extension;
import dev.handled.property.Problem;
import dev.handled.property.UpstreamProblem;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Which fields of a called service's envelope are passed on: the error's own, and not its customizers'. */
class RelayedEnvelopesTest {

    private static volatile String shape = "";

    private static Map<String, Object> object(Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            object.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return object;
    }

    @RestController
    static class Users {
        @Bean
        ProblemCustomizer origin() {
            return (outcome, exchange) ->
                    object("podName", "users-1", "shard", 5, "build", object("sha", "f00d", "branch", "main"));
        }

        @Bean
        ProblemFormat format() {
            return (problem, outcome, exchange) -> {
                Object pod = problem.get("podName");
                Object shard = problem.get("shard");
                Object fee = problem.get("fee");
                Map<?, ?> build = (Map<?, ?>) problem.get("build");
                return object(
                        "error",
                        outcome.code(),
                        "data",
                        switch (shape) {
                            case "snake case" ->
                                object("pod_name", pod, "shard", "" + shard, "free_seats", problem.get("freeSeats"));
                            case "nested" -> object("meta", object("podName", pod, "build", build), "fee", fee);
                            case "mixed" -> object("meta", object("podName", pod), "target", problem.get("target"));
                            case "overwritten" -> object("PodName", pod, "fee", fee);
                            case "renamed" -> object("host", pod, "part", shard, "fee", fee);
                            case "computed" -> object("origin", pod + "/" + shard, "fee", fee);
                            case "copied" -> new LinkedHashMap<>(problem);
                            default ->
                                object(
                                        "pairs",
                                        List.of(
                                                object("key", "podName", "value", pod),
                                                object("key", "shard", "value", shard),
                                                object("key", "build", "value", build),
                                                object("key", "fee", "value", fee)));
                        });
            };
        }

        @RequestMapping("/**")
        void register() {
            throw Problem.of(ErrorKind.CONFLICT)
                    .code("email_taken")
                    .with(new Extension("fee", 5))
                    .with(new Extension("freeSeats", List.of(5, 6)))
                    .with(new Extension("PodName", "own"))
                    .with(new Extension("target", Map.of("podName", "yours")))
                    .toException();
        }
    }

    /** The envelope's details come from the team's own exception, so the starter does not know them as extensions. */
    @RestController
    static class Orders {
        @Bean
        ProblemCustomizer origin() {
            return (outcome, exchange) -> shape.equals("no customizer") ? Map.of() : Map.of("tenant", "acme");
        }

        @Bean
        ProblemFormat format() {
            return (problem, outcome, exchange) -> {
                Map<String, Object> details = object("qty", 3, "tenant", "acme");
                problem.forEach(details::putIfAbsent);
                details.put(shape.equals("unknown") ? "lot" : "path", "/internal");
                return object("error", outcome.code(), "data", details);
            };
        }

        @RequestMapping("/**")
        void order() {
            Problem problem = Problem.of(ErrorKind.CONFLICT).code("email_taken");
            if (shape.equals("extensions") || shape.equals("no customizer")) {
                problem = problem.with(new Extension("qty", 3)).with(new Extension("tenant", "acme"));
            }
            for (int row = 0; shape.equals("bulk") && row < 2000; row++) {
                problem = problem.with(new Extension("row" + row, "taken"));
            }
            throw problem.toException();
        }
    }

    @RestController
    static class Bff {
        @Bean
        UpstreamFormat everything() {
            return (status, body) -> {
                Map<String, Object> standard = object("code", body.get("error"));
                ((Map<?, ?>) body.get("data")).forEach((name, value) -> standard.put(name.toString(), value));
                if (standard.remove("pairs") instanceof List<?> pairs) {
                    pairs.stream()
                            .map(Map.class::cast)
                            .forEach(pair -> standard.put((String) pair.get("key"), pair.get("value")));
                }
                return standard;
            };
        }

        @RequestMapping("/signups")
        void signUp(@RequestParam int port) throws Throwable {
            throw Clients.REST_CLIENT.failure("http://127.0.0.1:" + port);
        }

        @Autowired
        HandleRegistry registry;

        @RequestMapping("/chosen")
        void chosen(@RequestParam int port) {
            Throwable failure = Clients.REST_CLIENT.failure("http://127.0.0.1:" + port);
            throw registry.handle(failure, UpstreamProblem.class)
                    .orElseThrow()
                    .toProblem(List.of("tenant"))
                    .toException(failure);
        }
    }

    static class BffMeta {
        @Bean
        ProblemCustomizer meta() {
            return (outcome, exchange) -> Map.of("meta", "bff");
        }
    }

    /** Both services have this envelope. The called one fails, and the other passes its error on. */
    @RestController
    static class Library {
        @Bean
        ProblemFormat format() {
            return (problem, outcome, exchange) -> {
                Map<String, Object> details = new TreeMap<>();
                outcome.properties(Extension.class).forEach(field -> details.putIfAbsent(field.name(), field.value()));
                return object("error", outcome.code(), "title", problem.get("title"), "details", details);
            };
        }

        @Bean
        UpstreamFormat envelope() {
            return (status, body) -> shape.equals("flattened")
                    ? object("code", body.get("error"), "status", ((Map<?, ?>) body.get("details")).get("status"))
                    : object("code", body.get("error"), "extensions", body.get("details"));
        }

        @RequestMapping("/loans")
        void lend(@RequestParam int port) throws Throwable {
            throw Clients.REST_CLIENT.failure("http://127.0.0.1:" + port);
        }

        @RequestMapping("/**")
        void book() {
            throw Problem.of(ErrorKind.CONFLICT)
                    .code("email_taken")
                    .with(new Extension("code", "B-7"))
                    .with(new Extension("fee", new BigDecimal("1.50")))
                    .with(new Extension("status", "LENT"))
                    .with(new Extension("title", "Dune"))
                    .toException();
        }
    }

    private static final String[] MAPPING = {
        "handled.mappings[0].upstream-code=email_taken", "handled.mappings[0].status=409"
    };

    @AutoClose
    private static final Apps USERS = new Apps(Users.class);

    @AutoClose
    private static final Apps ORDERS = new Apps(Orders.class);

    @AutoClose
    private static final Apps BFF = new Apps(Bff.class, MAPPING[0], MAPPING[1]);

    private static String fieldsFrom(App bff, App called) {
        return bff.get("/signups?port=" + called.port("server"))
                .isProblem(409, "email_taken")
                .stableBody()
                .replaceAll(".*'code':'email_taken',?|}$", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            snake case  | 'free_seats':[5,6]
            nested      | 'fee':5
            mixed       | 'target':{'podName':'yours'}
            overwritten | 'fee':5
            renamed     | 'fee':5
            computed    | 'fee':5
            copied      | 'fee':5,'freeSeats':[5,6],'PodName':'own','target':{'podName':'yours'}
            pairs       | 'fee':5
            """)
    void onlyTheErrorsOwnFieldsArePassedOn(String envelope, String fields) {
        shape = envelope;

        assertThat(Stream.of(Stack.TOMCAT, Stack.NETTY).map(users -> fieldsFrom(BFF.on(Stack.TOMCAT), USERS.on(users))))
                .containsOnly(fields);
    }

    @ParameterizedTest
    @ValueSource(strings = {"no customizer", "extensions"})
    void theErrorsExtensionsArePassedOnAndNoFieldThatTheFormatAdds(String error) {
        shape = error;

        assertThat(fieldsFrom(BFF.on(Stack.TOMCAT), ORDERS.on(Stack.TOMCAT))).isEqualTo("'qty':3,'tenant':'acme'");
    }

    @Test
    void aFieldOfUnknownOriginIsHeldBackWithAWarningUntilMembersNamesIt() {
        shape = "unknown";
        App orders = ORDERS.on(Stack.TOMCAT);
        App plain = BFF.on(Stack.TOMCAT);
        try (App named = App.start(
                        Stack.TOMCAT, Bff.class, MAPPING[0], MAPPING[1], "handled.mappings[0].members=qty, tenant");
                Logs logs = new Logs()) {
            assertThat(fieldsFrom(named, orders)).isEqualTo("'qty':3,'tenant':'acme'");
            assertThat(named.get("/chosen?port=" + orders.port("server")).stableBody())
                    .endsWith("'code':'email_taken','tenant':'acme'}");
            assertThat(logs.lines()).noneMatch(line -> line.startsWith("WARN"));

            assertThat(fieldsFrom(plain, orders)).isEmpty();
            assertThat(fieldsFrom(plain, orders)).isEmpty();
            assertThat(logs.lines())
                    .filteredOn(line -> line.startsWith("WARN"))
                    .singleElement()
                    .asString()
                    .contains("email_taken", "[\"qty\",\"tenant\",\"lot\"]", "'members'")
                    .doesNotContain("acme");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            log-level=debug    | 'code':'B-7','fee':1.50,'status':'LENT','title':'Dune'
            members=fee,status | 'fee':1.50,'status':'LENT'
            """)
    void anExtensionWithAStandardFieldsNameIsPassedOn(String setting, String details) {
        shape = "";
        try (App app =
                App.start(Stack.TOMCAT, Library.class, MAPPING[0], MAPPING[1], "handled.mappings[0]." + setting)) {
            assertThat(app.get("/loans?port=" + app.port("server")).stableBody())
                    .isEqualTo("{'error':'email_taken','title':'Conflict','details':{" + details + "}}");
        }
    }

    @Test
    void anExtensionThatTheUpstreamFormatReturnsAsAStandardFieldIsWarnedOf() {
        shape = "flattened";
        try (App app = App.start(Stack.TOMCAT, Library.class, MAPPING[0], MAPPING[1]);
                Logs logs = new Logs()) {
            assertThat(app.get("/loans?port=" + app.port("server")).stableBody())
                    .endsWith("'details':{}}");
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("under 'extensions'"))
                    .singleElement()
                    .asString()
                    .startsWith("WARN")
                    .contains("[status, title]");
        }
    }

    @Test
    void theHeaderNamesOnlyThoseFieldsThatTheEnvelopeSends() {
        shape = "renamed";

        assertThat(USERS.on(Stack.TOMCAT).get("/").header("Problem-Own-Fields")).containsExactly("code, fee");
    }

    @Test
    void aBulkErrorDoesNotOverflowTheHeader() {
        shape = "bulk";

        assertThat(fieldsFrom(BFF.on(Stack.TOMCAT), ORDERS.on(Stack.TOMCAT)))
                .startsWith("'row0':'taken'")
                .doesNotContain("acme");
    }

    @Test
    void aFieldInMembersIsPassedOnWholeAndACustomizerStillWins() {
        shape = "mixed";
        try (App named =
                        App.start(Stack.TOMCAT, Bff.class, MAPPING[0], MAPPING[1], "handled.mappings[0].members=meta");
                App customized = App.start(Stack.TOMCAT, Bff.class, BffMeta.class, MAPPING[0], MAPPING[1])) {
            assertThat(fieldsFrom(named, USERS.on(Stack.TOMCAT))).isEqualTo("'meta':{'podName':'users-1'}");
            assertThat(fieldsFrom(customized, USERS.on(Stack.TOMCAT)))
                    .isEqualTo("'meta':'bff','target':{'podName':'yours'}");
        }
    }
}
