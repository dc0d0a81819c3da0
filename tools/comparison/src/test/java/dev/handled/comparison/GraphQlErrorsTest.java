package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import graphql.GraphQLError;
import jakarta.persistence.QueryTimeoutException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.graphql.data.method.annotation.Argument;
import org.springframework.graphql.data.method.annotation.BatchMapping;
import org.springframework.graphql.data.method.annotation.GraphQlExceptionHandler;
import org.springframework.graphql.data.method.annotation.MutationMapping;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.SchemaMapping;
import org.springframework.graphql.data.method.annotation.SubscriptionMapping;
import org.springframework.graphql.execution.DataFetcherExceptionResolver;
import org.springframework.graphql.execution.SubscriptionExceptionResolver;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.stereotype.Controller;
import org.springframework.validation.annotation.Validated;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class GraphQlErrorsTest {

    private static final String SCHEMA = "spring.graphql.schema.locations=classpath:orders/";

    record Order(int id) {}

    record Line(@JsonProperty("only_in_json") @Min(1) Integer qty, LocalDate due) {}

    record NewOrder(List<@Valid Line> lines) {}

    @AsProblem(kind = ErrorKind.NOT_FOUND, code = "order_missing", message = "No order {id} at 100%")
    record Missing(long id) {}

    static class Own extends RuntimeException {}

    static class OwnLater extends RuntimeException {}

    private static Result<Order, Object> work(String what) {
        return switch (what) {
            case "limit" -> throw new HandledException("secret", null, RateLimit.after(Duration.ofSeconds(30)));
            case "timeout" -> throw new QueryTimeoutException("secret");
            case "denied" -> throw new IllegalStateException(new AccessDeniedException("secret"));
            case "own" -> throw new Own();
            case "later" -> throw new OwnLater();
            case "err" -> Result.err(new Missing(7));
            default -> Result.ok(new Order(1));
        };
    }

    @Controller
    static class Orders {
        @QueryMapping
        Mono<Result<Order, Object>> order(@Argument String what) {
            return Mono.fromSupplier(() -> work(what));
        }

        @QueryMapping
        List<Order> orders() {
            return List.of(new Order(1), new Order(2), new Order(3));
        }

        @QueryMapping
        String due(@Argument("day") LocalDate date) {
            return date.toString();
        }

        @QueryMapping
        Problem problem() {
            return Problem.of(ErrorKind.NOT_FOUND);
        }

        @QueryMapping
        Mono<Result<Window<Order>, Object>> page(@Argument String what) {
            return Mono.just(work(what).map(order -> Window.from(List.of(order), ScrollPosition::offset)));
        }

        @SchemaMapping(typeName = "Order", field = "state")
        String stateOfAnOrder(@Argument String what) {
            return state(what);
        }

        @QueryMapping
        String state(@Argument String what) {
            return what.equals("null")
                    ? null
                    : what.equals("unknown")
                            ? "secret"
                            : work(what).map(order -> "OPEN").orElseThrow();
        }

        @SchemaMapping
        Order related(Order order) {
            return work("limit").orElseThrow();
        }

        @BatchMapping
        Map<Order, String> customer(List<Order> orders) {
            throw new IllegalStateException("secret");
        }

        @MutationMapping
        Result<Order, Object> place(@Argument String what, @Argument("input") @Valid NewOrder order) {
            return work(what);
        }

        @MutationMapping
        Order revise(@Argument @Validated NewOrder input) {
            return new Order(1);
        }

        @SubscriptionMapping
        Flux<Result<Order, Object>> updates(@Argument String what) {
            return Flux.just("fine", what).map(GraphQlErrorsTest::work);
        }

        @SubscriptionMapping
        Flux<Order> strictUpdates() {
            return Flux.just(new Order(1), new Order(2));
        }

        /** Only the second order fails. */
        @SchemaMapping
        Mono<String> laterState(Order order, @Argument String what) {
            return Mono.delay(Duration.ofMillis(order.id() * 100L))
                    .mapNotNull(tick -> state(order.id() == 1 ? "fine" : what));
        }

        @GraphQlExceptionHandler
        GraphQLError own(Own failure) {
            return GraphQLError.newError().message("Mine").build();
        }
    }

    static class LateResolvers {
        private static Mono<List<GraphQLError>> later(Throwable failure) {
            return failure instanceof OwnLater
                    ? Mono.delay(Duration.ofMillis(50))
                            .thenReturn(List.of(GraphQLError.newError()
                                    .message("Mine, later")
                                    .build()))
                    : Mono.empty();
        }

        @Bean
        DataFetcherExceptionResolver forFields() {
            return (failure, field) -> later(failure);
        }

        @Bean
        SubscriptionExceptionResolver forStreams() {
            return LateResolvers::later;
        }
    }

    private static String send(App app, String query, String... headers) {
        String[] all = Stream.concat(
                        Stream.of(
                                "Content-Type",
                                "application/json",
                                "Accept",
                                query.startsWith("subscription") ? "text/event-stream" : "application/json"),
                        Stream.of(headers))
                .toArray(String[]::new);
        String body = app.send(
                        "POST",
                        "/graphql",
                        JsonMapper.shared().writeValueAsString(Map.of("query", query.replace('\'', '"'))),
                        all)
                .body();
        assertThat(body).doesNotContain("secret");
        return body.replace('"', '\'');
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void eachKindOfFieldGetsItsProblem(Stack stack) {
        try (App app = Beside.start(
                stack,
                true,
                Beside.GRAPHQL,
                Beside.SECURITY,
                Orders.class,
                LateResolvers.class,
                SCHEMA,
                "handled.graphql.enabled=true")) {
            assertThat(send(app, "{fine order(what:'limit') {id}}"))
                    .isEqualTo(
                            "{'errors':[{'message':'The caller has sent too many requests.','locations':[{'line':1,'column':7}],'path':['order'],"
                                    + "'extensions':{'code':'rate_limited','detail':'The caller has sent too many requests.','retryable':true,'retryAfter':30,"
                                    + "'classification':'BAD_REQUEST'}}],'data':{'fine':'fine','order':null}}");
            assertThat(send(app, "{order(what:'fine') {id}}")).isEqualTo("{'data':{'order':{'id':1}}}");
            assertThat(send(app, "{order(what:'err') {id}}"))
                    .contains("'message':'No order 7 at 100%'", "'id':7", "NOT_FOUND");
            assertThat(send(app, "{order(what:'timeout') {id}}"))
                    .contains("'retryable':true", "errorId", "INTERNAL_ERROR");
            assertThat(send(app, "mutation {place(what:'timeout') {id}}")).contains("'retryable':false");

            assertThat(send(app, "mutation {place(what:'limit') {id}}")).contains("'retryable':true");
            assertThat(send(app, "mutation {place(what:'fine') {id related {id}}}"))
                    .contains("rate_limited", "'retryable':false");
            assertThat(send(app, "mutation {a: place(what:'fine') {id} b: place(what:'limit') {id}}"))
                    .contains("'retryable':false");
            assertThat(send(app, "mutation {__typename place(what:'limit') {id}}"))
                    .contains("'retryable':true");
            assertThat(send(app, "{problem}")).contains("'not_found'", "'problem':null");
            assertThat(send(app, "{page(what:'fine') {edges {node {id}}}}"))
                    .isEqualTo("{'data':{'page':{'edges':[{'node':{'id':1}}]}}}");
            assertThat(send(app, "{page(what:'err') {edges {node {id}}}}")).contains("order_missing");
            assertThat(send(app, "{order(what:'own') {id}}")).contains("'Mine'");
            assertThat(send(app, "{order(what:'later') {id}}")).contains("'Mine, later'");
            assertThat(send(app, "{order(what:'denied') {id}}")).contains("UNAUTHORIZED");
            assertThat(send(
                            app,
                            "{order(what:'denied') {id}}",
                            "Authorization",
                            "Basic " + HttpHeaders.encodeBasicAuth("user", "pw", null)))
                    .contains("FORBIDDEN");

            assertThat(send(app, "mutation {place(what:'', input:{lines:[{qty:0}]}) {id}}"))
                    .contains("'/input/lines/0/qty'", "BAD_REQUEST");
            assertThat(send(app, "mutation {revise(input:{lines:[{qty:0}]}) {id}}"))
                    .contains("'/input/lines/0/qty'");
            assertThat(send(app, "mutation {revise(input:{lines:[{due:'soon'}]}) {id}}"))
                    .contains("'/input/lines/0/due'")
                    .doesNotContain("soon");
            assertThat(send(app, "{due(other:'x', day:'soon')}")).contains("'pointer':'/day'");

            assertThat(send(app, "subscription {updates(what:'limit') {id}}")).contains("{'id':1}", "'retryAfter':30");
            assertThat(send(app, "subscription {updates(what:'err') {id}}")).contains("{'id':1}", "order_missing");
            assertThat(send(app, "subscription {updates(what:'later') {id}}")).contains("'Mine, later'");

            try (Logs logs = new Logs()) {
                JsonNode batch = JsonMapper.shared()
                        .readTree(app.post("/graphql", "{\"query\":\"{orders {id customer}}\"}")
                                .body());

                assertThat(batch.findValuesAsString("errorId"))
                        .hasSize(3)
                        .containsOnly(batch.findValuesAsString("errorId").get(0));
                assertThat(logs.only()).startsWith("ERROR GraphQL Order.customer failed with 500");
            }
        }
    }

    @Test
    void aValueThatDoesNotFitTheSchemaIsLoggedAsABug() {
        try (App app = Beside.start(
                Stack.TOMCAT, true, Beside.GRAPHQL, Orders.class, SCHEMA, "handled.graphql.enabled=true")) {
            Map.of("null", "non null type", "unknown", "secret").forEach((what, cause) -> {
                try (Logs logs = new Logs()) {
                    assertThat(send(app, "{state(what:'" + what + "')}"))
                            .contains("'code':'internal'", "errorId", "'path':['state']", "INTERNAL_ERROR");
                    assertThat(logs.only()).startsWith("ERROR GraphQL").contains("failed with 500", cause);
                }
            });
            try (Logs logs = new Logs()) {
                assertThat(send(app, "{state(what:'err')}"))
                        .contains("order_missing")
                        .doesNotContain("errorId");
                assertThat(send(app, "{state(what:'own')}")).contains("'Mine'").doesNotContain("errorId");
                assertThat(send(app, "subscription {updates(what:'fine') {state(what:'err')}}"))
                        .contains("order_missing")
                        .doesNotContain("errorId");
                assertThat(logs.lines()).noneMatch(line -> line.startsWith("ERROR"));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aNonNullSubscriptionEndsWithTheErrorOfItsEvent(Stack stack) {
        try (App app =
                Beside.start(stack, true, Beside.GRAPHQL, Orders.class, SCHEMA, "handled.graphql.enabled=true")) {
            for (String field : List.of("state", "laterState")) {
                Map.of("limit", "'retryAfter':30", "own", "'Mine'", "null", "'errorId'", "unknown", "'errorId'")
                        .forEach((what, error) -> assertThat(
                                        send(app, "subscription {strictUpdates {" + field + "(what:'" + what + "')}}"))
                                .contains(error)
                                .doesNotContain("Subscription error"));
            }
            assertThat(send(app, "subscription {strictUpdates {state(what:'limit')}}"))
                    .doesNotContain("errorId");
            try (Logs logs = new Logs()) {
                assertThat(send(app, "subscription {strictUpdates {a:state(what:'null') b:state(what:'limit')}}"))
                        .contains("'path':['strictUpdates','a']", "'errorId'", "'retryAfter':30");
                assertThat(logs.lines())
                        .filteredOn(line -> line.contains("failed with 500"))
                        .hasSize(1);
            }
            assertThat(send(app, "subscription {strictUpdates {id laterState(what:'fine')}}"))
                    .contains("'id':1", "'id':2")
                    .doesNotContain("errors");
        }
    }

    @Test
    void withTheSettingOffEveryFailureIsAnInternalError() {
        try (App app = Beside.start(Stack.TOMCAT, true, Beside.GRAPHQL, Orders.class, SCHEMA)) {
            assertThat(send(app, "{order(what:'limit') {id}}"))
                    .contains("INTERNAL_ERROR")
                    .doesNotContain("rate_limited");
        }
    }
}
