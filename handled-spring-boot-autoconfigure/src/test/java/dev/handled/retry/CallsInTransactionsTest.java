package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Result;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.AbstractReactiveTransactionManager;
import org.springframework.transaction.reactive.GenericReactiveTransaction;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import reactor.core.publisher.Mono;

/** A call that waits inside a transaction holds a pooled connection, and may be sent after the transaction has expired. */
@Tag("slow")
class CallsInTransactionsTest {

    private static final String[] SETTINGS = {"handled.clients.retry=true", "handled.clients.hold-back=true"};

    @AutoClose
    private final Stub stub = new Stub();

    @RestController
    static class Orders {

        private final RestClient client;
        private final JdbcTemplate jdbc;

        Orders(RestClient.Builder builder, JdbcTemplate jdbc) {
            this.client = builder.build();
            this.jdbc = jdbc;
            jdbc.execute("create table paid (id int)");
        }

        @PostMapping("/orders")
        @Transactional(timeout = 3)
        public void order(@RequestParam String url) {
            jdbc.update("insert into paid values (1)");
            client.post().uri(url).retrieve().toBodilessEntity();
        }
    }

    @Test
    void tenRequestsGetTheDelayAndNoPaymentGoesOutLate() {
        stub.replies(429, "", "Retry-After: 15");
        try (App app = App.start(
                Stack.TOMCAT,
                App.With.DATA,
                Pattern.compile("mongo|redis|r2dbc"),
                Orders.class,
                SETTINGS[0],
                SETTINGS[1])) {
            assertThat(IntStream.range(0, 10)
                            .parallel()
                            .mapToObj(i -> app.post("/orders?url=" + stub.url(), ""))
                            .toList())
                    .allSatisfy(answer -> assertThat(answer.isProblem(429, "rate_limited")
                                    .json()
                                    .path("retryAfter")
                                    .asInt())
                            .isBetween(1, 15));

            assertThat(stub.requests()).isLessThanOrEqualTo(10);
        }
    }

    private static TransactionTemplate transactions(int timeout) {
        TransactionTemplate template = new TransactionTemplate(
                new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:calls")));
        template.setTimeout(timeout);
        return template;
    }

    @ParameterizedTest
    @EnumSource(names = {"REST_ON_JDK", "WEB_ON_REACTOR"})
    void theCallsOfOneTransactionShareOneSecond(Caller caller) {
        stub.replies(503, "", "Retry-After-Ms: 400");
        try (Caller.Client client = caller.start(SETTINGS[0])) {
            Runnable call = () ->
                    assertThatThrownBy(() -> client.call("GET", stub.url())).hasMessageContaining("503");

            transactions(-1).executeWithoutResult(status -> List.of(call, call).forEach(Runnable::run));
            assertThat(stub.requests()).isEqualTo(3 + 1);

            transactions(-1).executeWithoutResult(status -> call.run());
            assertThat(stub.requests()).isEqualTo(4 + 3);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REST_ON_JDK", "WEB_ON_REACTOR"})
    void noRetryComesAfterTheDeadline(Caller caller) {
        stub.handles(exchange -> {
            Result.of(() -> new CountDownLatch(1).await(600, TimeUnit.MILLISECONDS));
            Stub.send(exchange, 503, "", 0, "Retry-After-Ms: 500");
        });
        try (Caller.Client client = caller.start(SETTINGS[0])) {
            transactions(1)
                    .executeWithoutResult(status -> assertThatThrownBy(() -> client.call("POST", stub.url()))
                            .hasMessageContaining("503"));

            assertThat(stub.requests()).isOne();
        }
    }

    /** Spring's own base class does all the bookkeeping that the policy reads. */
    private static final class ReactiveTransactions extends AbstractReactiveTransactionManager {

        @Override
        protected Object doGetTransaction(TransactionSynchronizationManager manager) {
            return new Object();
        }

        @Override
        protected Mono<Void> doBegin(
                TransactionSynchronizationManager manager, Object transaction, TransactionDefinition definition) {
            return Mono.empty();
        }

        @Override
        protected Mono<Void> doCommit(TransactionSynchronizationManager manager, GenericReactiveTransaction status) {
            return Mono.empty();
        }

        @Override
        protected Mono<Void> doRollback(TransactionSynchronizationManager manager, GenericReactiveTransaction status) {
            return Mono.empty();
        }
    }

    @Test
    void aReactiveTransactionHasTheSameSecond() {
        stub.replies(503, "", "Retry-After-Ms: 400");
        try (Caller.Client client = Caller.WEB_ON_REACTOR.start(SETTINGS[0])) {
            Mono<String> call = client.web()
                    .get()
                    .uri(stub.url())
                    .retrieve()
                    .bodyToMono(String.class)
                    .onErrorComplete();

            TransactionalOperator.create(new ReactiveTransactions())
                    .transactional(call.then(call))
                    .block();

            assertThat(stub.requests()).isEqualTo(3 + 1);
        }
    }
}
