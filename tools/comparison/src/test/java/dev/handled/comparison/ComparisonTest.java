package dev.handled.comparison;

import static dev.handled.comparison.Call.get;
import static dev.handled.comparison.Call.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.handled.testing.App;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import dev.handled.webmvc.ProblemWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;
import org.springframework.util.Assert;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Runs one application with the starter on and off, and fails on any difference that is no intended {@link Change}. */
class ComparisonTest {

    private static final String[] SHOP = {"Origin", "https://shop.example"};
    private static final String[] USER = {"Authorization", "Basic " + HttpHeaders.encodeBasicAuth("user", "pw", null)};

    private static final List<Call> EVERYWHERE = List.of(
            get("/items"),
            get("/items", SHOP),
            get("/items", "Origin", "https://other.example"),
            send("POST", "/items", "{\"count\":2}"),
            get("/own/401"),
            get("/own/500"),
            get("/any"),
            get("/events"),
            get("/actuator/health"),
            get("/actuator/nothing"),
            get("/nowhere"),
            get("/nowhere", "Accept", "text/html"),
            get("/items?count=x"),
            send("POST", "/items", "{"),
            send("POST", "/items", "x", "Content-Type", "text/plain", SHOP[0], SHOP[1]),
            send("PUT", "/items", "{}"),
            get("/throw/bug"),
            get("/throw/advised"),
            get("/throw/404"),
            get("/throw/503"),
            get("/throw/timeout").builtInAs(504),
            send("POST", "/throw/timeout", "{}").builtInAs(504).withRetryHeaders(Map.of("x-should-retry", "false")),
            get("/throw/limited")
                    .builtInAs(429)
                    .withRetryHeaders(Map.of("retry-after", "7", "retry-scope", "/throw/limited")),
            get("/throw/304"),
            get("/throw/sold-out").declaredAs(409),
            get("/throw/closed").declaredAs(503),
            get("/later/bug"),
            get("/later/advised"),
            get("/later/sold-out").declaredAs(409),
            get("/filter/bug"),
            get("/filter/timeout").builtInAs(504),
            get("/filter/sold-out").declaredAs(409),
            get("/late"));

    private static void compare(Stack stack, List<Call> more, Object... parts) {
        List<Call> calls = Stream.concat(EVERYWHERE.stream(), more.stream()).toList();
        List<Seen> off = run(stack, false, calls, parts);
        List<Seen> on = run(stack, true, calls, parts);
        SoftAssertions.assertSoftly(softly -> {
            for (int i = 0; i < calls.size(); i++) {
                softly.assertThat(on.get(i))
                        .as("%s", calls.get(i))
                        .isEqualTo(Change.expectedFrom(off.get(i), on.get(i), calls.get(i)));
            }
        });
    }

    private static List<Seen> run(Stack stack, boolean on, List<Call> calls, Object... parts) {
        try (App app = Beside.start(stack, on, parts)) {
            return calls.stream().map(call -> Witness.of(app, call)).toList();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void withTracingTheActuatorAndAnAspect(Stack stack) {
        compare(stack, List.of(), Beside.ASPECTJ);
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void besideSecurity(Stack stack) {
        compare(
                stack,
                List.of(
                        get("/closed"),
                        get("/closed", USER),
                        get("/throw/denied"),
                        get("/throw/denied", USER),
                        send("POST", "/csrf", "{}", USER)),
                Beside.SECURITY);
    }

    @Test
    void besideDataRest() {
        String shelf = "{\"label\":\"a\"}";
        compare(
                Stack.TOMCAT,
                List.of(
                        send("POST", "/shelves", shelf),
                        send("POST", "/shelves", shelf),
                        send("POST", "/shelves", "{"),
                        get("/shelves/1"),
                        get("/shelves/9"),
                        get("/shelves/x"),
                        send("PUT", "/shelves/1", shelf, "If-Match", "\"7\"")),
                Beside.DATA_REST);
    }

    @Test
    void besideJersey() {
        compare(
                Stack.TOMCAT,
                List.of(
                        get("/jersey/fine"),
                        get("/jersey/own"),
                        get("/jersey/gone"),
                        get("/jersey/bug"),
                        get("/jersey/no/where")),
                Beside.JERSEY);
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void besideGraphQl(Stack stack) {
        compare(
                stack,
                List.of(
                        send("POST", "/graphql", "{\"query\":\"{fine}\"}"),
                        send("POST", "/graphql", "{\"query\":\"{bug}\"}"),
                        send("POST", "/graphql", "{\"query\":\"{\"}", "Accept", "application/graphql-response+json"),
                        send("POST", "/graphql", "{"),
                        get("/graphql")),
                Beside.GRAPHQL);
    }

    @Test
    void besideSpringSession() {
        compare(
                Stack.TOMCAT,
                List.of(
                        get("/session/fine"),
                        get("/session/bug"),
                        get("/session/send-error"),
                        get("/session/sold-out").declaredAs(409)),
                Beside.SESSION);
    }

    @Test
    void onCloudGateway() {
        try (Stub service = new Stub();
                Stub dropping = new Stub()) {
            dropping.drops();
            service.replies(401, "", "WWW-Authenticate: Bearer");
            String route = "spring.cloud.gateway.server.webflux.routes";
            Object[] parts = {
                Beside.GATEWAY,
                Beside.CLOUD,
                Beside.SECURITY,
                route + "[0].id=own",
                route + "[0].predicates[0]=Path=/own/routed/**",
                route + "[0].uri=" + service.url(),
                route + "[1].id=lost",
                route + "[1].predicates[0]=Path=/lost",
                route + "[1].uri=lb://orders-internal",
                route + "[2].id=refused",
                route + "[2].predicates[0]=Path=/refused",
                route + "[2].uri=" + Stub.closedUrl(),
                route + "[3].id=dropped",
                route + "[3].predicates[0]=Path=/dropped",
                route + "[3].uri=" + dropping.url()
            };
            compare(
                    Stack.NETTY,
                    List.of(
                            get("/own/routed/1"),
                            get("/lost"),
                            get("/refused").builtInAs(502),
                            get("/dropped").builtInAs(502)),
                    parts);
            try (App app = Beside.start(Stack.NETTY, true, parts)) {
                assertThat(app.get("/lost")
                                .isProblem(503, "service_unavailable")
                                .body())
                        .doesNotContain("orders-internal");
            }
        }
    }

    @ConditionalOnBooleanProperty("handled.enabled")
    static class Swallowing {
        @Bean
        HandlerExceptionResolver swallow(ProblemWriter problems) {
            return (request, response, handler, error) -> {
                try {
                    problems.write(error, request, response);
                    return new ModelAndView();
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            };
        }
    }

    @Test
    void theComparisonNoticesABugThatTheFiltersNeverSaw() {
        assertThatThrownBy(() -> compare(Stack.TOMCAT, List.of(), Swallowing.class))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("path=/throw/bug");
    }

    @Test
    void theManualListsTheSameChanges() throws IOException {
        String section = Files.readString(Path.of("../../docs/migrating.md"))
                .split("## What the starter changes", -1)[1]
                .split("\n#", -1)[0];

        assertThat(Pattern.compile("(?m)^\\| \\*\\*(.+?)\\*\\*")
                        .matcher(section)
                        .results()
                        .map(row -> row.group(1).toUpperCase(Locale.ROOT).replace(' ', '_')))
                .containsExactly(
                        Arrays.stream(Change.values()).map(Change::name).toArray(String[]::new));
    }

    static class FailingListener {
        final List<String> delivered = new CopyOnWriteArrayList<>();

        @KafkaListener(topics = "orders")
        void listen(String value) {
            delivered.add(value);
            Assert.state(!value.equals("bug"), "bug");
        }
    }

    @Test
    void besideKafka() {
        EmbeddedKafkaKraftBroker broker = new EmbeddedKafkaKraftBroker(1, 1, "orders");
        broker.afterPropertiesSet();
        try {
            String servers = "spring.kafka.bootstrap-servers=" + broker.getBrokersAsString();
            compare(Stack.TOMCAT, List.of(), Beside.KAFKA, servers);

            assertThat(Stream.of(false, true).map(on -> deliveries(on, servers)))
                    .containsExactly(11, 11);
        } finally {
            broker.destroy();
        }
    }

    /** Spring delivers a failing record ten times, and then goes on. */
    @SuppressWarnings("unchecked")
    private static int deliveries(boolean on, String servers) {
        try (App app = Beside.start(
                Stack.TOMCAT,
                on,
                Beside.KAFKA,
                FailingListener.class,
                servers,
                "spring.kafka.consumer.group-id=" + on,
                "spring.kafka.consumer.auto-offset-reset=earliest",
                "spring.kafka.consumer.fetch-max-wait=20ms")) {
            KafkaTemplate<String, String> kafka = app.bean(KafkaTemplate.class);
            Stream.of("bug", "last")
                    .filter(value -> !on)
                    .forEach(value -> kafka.send("orders", value).join()); // both groups read them
            List<String> delivered = app.bean(FailingListener.class).delivered;
            await().atMost(Duration.ofMinutes(2)).until(() -> delivered.contains("last"));
            return delivered.size();
        }
    }
}
