package dev.handled.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.reactivestreams.Publisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Each method writes a row to a real PostgreSQL, and then returns what it is given. */
@Tag("slow")
class ErrInTransactionTest {

    private static final Result<String, Object> ERR = Result.err(Problem.of(ErrorKind.CONFLICT));
    private static final Result<String, Object> OK = Result.ok("done");

    @AutoClose
    private static final EmbeddedPostgres POSTGRES =
            Result.of(EmbeddedPostgres::start).orElseThrow();

    private static final DataSource DATABASE = POSTGRES.getPostgresDatabase();
    private static final JdbcTemplate JDBC = new JdbcTemplate(DATABASE);
    private static final ConnectionFactory CONNECTIONS =
            ConnectionFactories.get("r2dbc:postgresql://postgres@127.0.0.1:" + POSTGRES.getPort() + "/postgres");
    private static final String DEBIT = "insert into debit values (1)";

    @AutoClose
    private static final App APP = start("handled.transactions.on-err=Rollback ");

    private final Accounts accounts = APP.bean(Accounts.class);

    @EnableTransactionManagement
    static class Managers {
        @Bean
        @Primary
        JdbcTransactionManager jdbc() {
            return new JdbcTransactionManager(DATABASE);
        }

        @Bean
        R2dbcTransactionManager r2dbc() {
            return new R2dbcTransactionManager(CONNECTIONS);
        }
    }

    static class Step<R> {
        @Transactional
        public R inherited() {
            return null;
        }
    }

    static class Accounts extends Step<Result<String, Object>> {

        @Transactional
        public List<Result<String, Object>> batch() {
            return List.of();
        }

        @Transactional
        public Result<String, Object> debit(Result<String, Object> result) {
            JDBC.update(DEBIT);
            return result;
        }

        @Transactional(noRollbackFor = {IllegalStateException.class, EOFException.class})
        public Object anything(Supplier<Object> work) {
            JDBC.update(DEBIT);
            return work.get();
        }

        @Transactional(propagation = Propagation.NESTED)
        public Object nested() {
            return debit(ERR);
        }

        @Transactional(readOnly = true)
        public Result<String, Object> balance() {
            return OK;
        }

        @Transactional(readOnly = true)
        public Result<String, Object> find() {
            return ERR;
        }

        @Transactional("r2dbc")
        public Mono<Result<String, Object>> later(Result<String, Object> result) {
            return DatabaseClient.create(CONNECTIONS).sql(DEBIT).then().thenReturn(result);
        }

        @Transactional("r2dbc")
        public Mono<Void> failing() {
            return DatabaseClient.create(CONNECTIONS).sql(DEBIT).then().then(Mono.error(new IllegalStateException()));
        }

        @Transactional("r2dbc")
        public Publisher<Result<String, Object>> published() {
            return later(ERR);
        }

        @Transactional("r2dbc")
        public CompletableFuture<Result<String, Object>> done(CompletableFuture<Result<String, Object>> future) {
            return future;
        }

        @Transactional("r2dbc")
        public Flux<Object> each(Object... results) {
            return DatabaseClient.create(CONNECTIONS).sql(DEBIT).then().thenMany(Flux.just(results));
        }
    }

    private static App start(String setting) {
        return App.start(null, Managers.class, Accounts.class, setting);
    }

    @BeforeEach
    void emptyTable() {
        JDBC.execute("drop table if exists debit; create table debit (amount int)");
    }

    private static int rows() {
        return JDBC.queryForObject("select count(*) from debit", Integer.class);
    }

    private static FutureTask<?> finished(FutureTask<?> task) {
        task.run();
        return task;
    }

    static Stream<Arguments> returned() {
        return Stream.of(
                Arguments.of(ERR, 0),
                Arguments.of(Problem.of(ErrorKind.CONFLICT), 0),
                Arguments.of(Result.err(new IOException()), 0),
                Arguments.of(Result.err(new ArithmeticException()), 0),
                Arguments.of(ResponseEntity.ok(ERR), 0),
                Arguments.of(Optional.of(ERR), 0),
                Arguments.of(Optional.of(Optional.of("plain")), 1),
                Arguments.of(Optional.of(ResponseEntity.ok(ERR)), 0),
                Arguments.of(ResponseEntity.ok(CompletableFuture.completedFuture(ERR)), 0),
                Arguments.of(finished(new FutureTask<>(() -> ERR)), 0),
                Arguments.of(CompletableFuture.failedFuture(new IllegalStateException()), 1),
                Arguments.of(Optional.of(CompletableFuture.completedStage("plain")), 1),
                Arguments.of(CompletableFuture.completedStage(ERR), 0),
                Arguments.of(List.of(ERR), 1),
                Arguments.of(CompletableFuture.completedFuture(ERR), 0),
                Arguments.of(Result.err(new IllegalStateException()), 1),
                Arguments.of(Result.err(new EOFException()), 1),
                Arguments.of(OK, 1),
                Arguments.of(new CompletableFuture<>(), 1),
                Arguments.of(null, 1));
    }

    @ParameterizedTest
    @MethodSource
    void returned(Object value, int rows) {
        assertThat(accounts.anything(() -> value)).isSameAs(value);
        assertThat(rows()).isEqualTo(rows);
    }

    @Test
    void anInnerErrDoomsTheTransactionThatItJoinedAsAThrowWould() {
        assertThat(accounts.anything(() -> accounts.debit(ERR))).isSameAs(ERR);
        assertThatThrownBy(() -> accounts.anything(() -> accounts.debit(ERR).orElse("ignored")))
                .isInstanceOf(UnexpectedRollbackException.class);
        assertThat(rows()).isZero();

        accounts.anything(() -> List.of(accounts.nested()));

        assertThat(rows()).isOne();
    }

    @Test
    void anErrFromAReadOnlyLookupDoomsNothing() {
        assertThat(accounts.anything(() -> accounts.find().orElse("created"))).isEqualTo("created");
        assertThat(rows()).isOne();
    }

    @Test
    void theLogNamesTheMethodWhoseErrDoomedTheTransaction() {
        try (Logs logs = new Logs();
                App app = start("handled.transactions.on-err=rollback")) {
            Accounts own = app.bean(Accounts.class);
            own.debit(ERR);
            assertThat(logs.lines()).isEmpty();

            for (int i = 0; i < 2; i++) {
                assertThatThrownBy(() -> own.anything(() -> own.debit(ERR).orElse("ignored")))
                        .isInstanceOf(UnexpectedRollbackException.class);
            }
            assertThat(logs.lines())
                    .filteredOn(line -> line.startsWith("WARN"))
                    .hasSize(2)
                    .allMatch(line -> line.contains("Accounts.debit returned an Err"));
        }
    }

    @Test
    void aReactiveCallerThatRecoversCommitsAfterAnErrAsAfterAThrow() {
        TransactionalOperator outer = TransactionalOperator.create(APP.bean(R2dbcTransactionManager.class));

        outer.transactional(accounts.later(ERR)).block();
        outer.transactional(accounts.failing().onErrorComplete()).block();

        assertThat(rows()).isEqualTo(2);
    }

    @Test
    void aReactiveErrIsRolledBackAndDelivered() {
        Mono<Result<String, Object>> failing = accounts.later(ERR);

        assertThat(List.of(failing.block(), failing.block())).containsOnly(ERR);
        assertThat(Flux.from(accounts.published()).collectList().block()).containsExactly(ERR);
        assertThat(accounts.done(CompletableFuture.completedFuture(ERR)).join()).isSameAs(ERR);
        assertThat(accounts.done(CompletableFuture.failedFuture(new EOFException()))
                        .handle((value, failure) -> failure)
                        .join())
                .isInstanceOf(EOFException.class);
        assertThat(accounts.each(OK, ERR, OK).collectList().block()).containsExactly(OK, ERR, OK);
        assertThat(rows()).isZero();

        accounts.later(OK).block();
        accounts.each(OK, OK).blockLast();

        assertThat(rows()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "handled.transactions.on-err=commit, 0",
        "handled.transactions.on-err=, 1",
        "spring.main.lazy-initialization=true, 1"
    })
    void otherwiseItCommitsAndIsNamedUnlessThatIsMeant(String setting, int warnings) {
        try (Logs logs = new Logs();
                App app = start(setting)) {
            app.bean(Accounts.class).debit(ERR);
            app.bean(Accounts.class).later(ERR).block();

            assertThat(rows()).isEqualTo(2);
            assertThat(logs.lines())
                    .hasSize(warnings)
                    .allSatisfy(line -> assertThat(line)
                            .contains("Accounts.debit", "Accounts.later", "Accounts.inherited")
                            .doesNotContain("balance", "batch"));
        }
    }

    @Test
    void anUnknownValueStopsStartUp() {
        assertThatThrownBy(() -> start("handled.transactions.on-err=undo"))
                .hasStackTraceContaining("handled.transactions.on-err");
    }
}
