package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

class KotlinTest {

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aClientsMistakeIsNamedAndTheServersOwnIsA500(Stack stack) {
        try (App app = Beside.start(stack, true, KotlinApi.class)) {
            Map<String, String> expected = new TreeMap<>(Map.of(
                    "/person?age=1",
                    "name required",
                    "/person?name=a",
                    "age required",
                    "/person?name=a&age=-1",
                    " invalid",
                    "/team?lead.age=1",
                    "lead.name required",
                    "/team?lead.name=a",
                    "lead.age required",
                    "/team?lead.name=a&lead.age=-1",
                    "lead invalid",
                    "/team",
                    "lead required",
                    "/renamed",
                    "first-name required",
                    "/email?to=nobody",
                    "to invalid",
                    "/later",
                    "X-From invalid"));
            expected.put("/crew?members%5B0%5D.age=1", "members[0].name required");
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

    @EnableTransactionManagement(proxyTargetClass = true)
    static class Endings implements ReactiveTransactionManager {

        static final List<String> SEEN = new CopyOnWriteArrayList<>();

        @Override
        public Mono<ReactiveTransaction> getReactiveTransaction(TransactionDefinition definition) {
            return Mono.just(new ReactiveTransaction() {});
        }

        @Override
        public Mono<Void> commit(ReactiveTransaction transaction) {
            return Mono.fromRunnable(() -> SEEN.add("commit"));
        }

        @Override
        public Mono<Void> rollback(ReactiveTransaction transaction) {
            return Mono.fromRunnable(() -> SEEN.add("rollback"));
        }
    }

    @Test
    void aFlowWithAnErrIsDeliveredWholeAndRolledBack() {
        try (App app =
                Beside.start(Stack.NETTY, true, Endings.class, Ledger.class, "handled.transactions.on-err=rollback")) {
            for (int entries : List.of(1, 3, 200)) {
                assertThat(KotlinApiKt.collect(app.bean(Ledger.class), entries))
                        .hasSize(entries)
                        .doesNotHaveDuplicates()
                        .last()
                        .isEqualTo(Result.err("refused"));
            }
            assertThat(Endings.SEEN).containsExactly("rollback", "rollback", "rollback");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void withTimeoutIsA504(Stack stack) {
        try (App app = Beside.start(stack, true, KotlinApi.class)) {
            app.get("/slow").isProblem(504, "timeout");
        }
    }
}
