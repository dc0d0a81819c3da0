package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.zaxxer.hikari.HikariDataSource;
import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.faults.Databases.Driver;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.testing.App;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.MariaDbPoolDataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.connection.SingleConnectionFactory;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;

/** JDBC and R2DBC follow one table, on real servers. */
@Tag("slow")
class SqlFaultsTest {

    private static final Pattern INSERT = Pattern.compile("insert into");
    private static final Pattern COMMIT = Pattern.compile("(?i)(?<!auto|auto_)commit(?!t)");

    @AutoClose
    private static final App APP = App.start(null);

    @AutoClose
    private static final Databases DATABASES = new Databases();

    private static final HandleRegistry REGISTRY = APP.bean(HandleRegistry.class);

    private record Insert(Driver driver, boolean reactive, boolean inTransaction, String label)
            implements FaultTable.Target {

        @Override
        public int port() {
            return DATABASES.port(driver);
        }

        @Override
        public int effects() {
            return new JdbcTemplate(DATABASES.source(driver))
                    .queryForObject("select count(*) from parcel where label = ?", Integer.class, label);
        }

        /** H2 reports a broken session, and Spring throws the failed rollback in place of the failed commit. */
        @Override
        public boolean showsTimeouts() {
            return reactive || !(inTransaction || driver == Driver.H2);
        }

        @Override
        public void write(int port, Duration timeout) {
            String sql = "insert into parcel (label) values ('" + label + "')";
            if (reactive) {
                ConnectionFactory connections = Databases.reactive(driver, port, Databases.PASSWORD);
                Mono<Void> insert = DatabaseClient.create(connections).sql(sql).then();
                (inTransaction
                                ? TransactionalOperator.create(new R2dbcTransactionManager(connections))
                                        .transactional(insert)
                                : insert)
                        .timeout(timeout)
                        .block();
                return;
            }
            try (HikariDataSource pool = new HikariDataSource()) {
                pool.setDataSource(new DriverManagerDataSource(
                        Databases.url(driver, port, timeout), Databases.USER, Databases.PASSWORD));
                pool.setMaximumPoolSize(1);
                JdbcTemplate jdbc = new JdbcTemplate(pool);
                if (inTransaction) {
                    new TransactionTemplate(new JdbcTransactionManager(pool))
                            .executeWithoutResult(status -> jdbc.update(sql));
                } else {
                    jdbc.update(sql);
                }
            }
        }
    }

    static Stream<Arguments> clients() {
        return Stream.concat(
                Arrays.stream(Driver.values()).map(driver -> arguments(driver, false)),
                Stream.of(arguments(Driver.POSTGRESQL, true), arguments(Driver.MARIADB, true)));
    }

    @ParameterizedTest
    @MethodSource("clients")
    void aStatementIsNeverRepeated(Driver driver, boolean reactive) throws Exception {
        FaultTable.check(
                REGISTRY,
                INSERT,
                () -> new Insert(driver, reactive, false, UUID.randomUUID().toString()));
    }

    @ParameterizedTest
    @MethodSource("clients")
    void norIsATransactionWhoseCommitIsCutOff(Driver driver, boolean reactive) throws Exception {
        FaultTable.check(
                REGISTRY,
                COMMIT,
                () -> new Insert(driver, reactive, true, UUID.randomUUID().toString()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb:sequential://@", "mariadb:loadbalance://@", "mysql://@,@"})
    void aDriverThatFailsToReconnectHasSentTheStatement(String servers) throws IOException {
        try (Line line = Line.crashingAfter(DATABASES.port(Driver.MARIADB), INSERT)) {
            JdbcTemplate jdbc = new JdbcTemplate(new DriverManagerDataSource(
                    "jdbc:" + servers.replace("@", "127.0.0.1:" + line.port())
                            + "/shop?retriesAllDown=2&sslMode=DISABLED",
                    Databases.USER,
                    Databases.PASSWORD));

            Answers.assertOf(
                            REGISTRY,
                            catchThrowable(() ->
                                    jdbc.update("insert into parcel (label) values ('" + UUID.randomUUID() + "')")))
                    .isEqualTo("502, attempts 1 and 3");
        }
    }

    @Test
    void soHasOneThatReconnects() throws IOException {
        try (Line line = new Line(DATABASES.port(Driver.MARIADB), Fault.RESET_AFTER_REQUEST, INSERT, () -> true)) {
            JdbcTemplate jdbc = new JdbcTemplate(new DriverManagerDataSource(
                    "jdbc:mariadb:sequential://127.0.0.1:" + line.port() + "/shop",
                    Databases.USER,
                    Databases.PASSWORD));

            Answers.assertOf(
                            REGISTRY,
                            catchThrowable(() ->
                                    jdbc.update("insert into parcel (label) values ('" + UUID.randomUUID() + "')")))
                    .isEqualTo("502, attempts 1 and 3");
        }
    }

    @Test
    @SuppressWarnings("try")
    void anyExhaustedPoolIsTriedAgain() throws SQLException {
        try (MariaDbPoolDataSource pool = new MariaDbPoolDataSource(
                        "jdbc:mariadb://127.0.0.1:%d/shop?user=%s&password=%s&maxPoolSize=1&connectTimeout=1000"
                                .formatted(DATABASES.port(Driver.MARIADB), Databases.USER, Databases.PASSWORD));
                var held = pool.getConnection()) {
            Answers.assertOf(REGISTRY, catchThrowable(() -> new JdbcTemplate(pool).execute("select 1")))
                    .isEqualTo("503 retryable, attempts 3 and 3");
        }
    }

    @Test
    void aMissingDatabaseIsOurFault() {
        Answers.assertOf(REGISTRY, catchThrowable(() -> select("jdbc:h2:mem:none;IFEXISTS=TRUE", null, 1)))
                .isEqualTo("500, attempts 1 and 1");
    }

    /** Runs the statements on one connection. */
    private static AbstractStringAssert<?> answer(Driver driver, boolean reactive, String... statements) {
        return Answers.assertOf(
                REGISTRY,
                catchThrowable(() -> inTransaction(
                        driver, reactive, run -> Stream.of(statements).forEach(run))));
    }

    private static void inTransaction(Driver driver, boolean reactive, Consumer<Consumer<String>> work) {
        if (!reactive) {
            DataSource source = DATABASES.source(driver);
            new TransactionTemplate(new JdbcTransactionManager(source))
                    .executeWithoutResult(status -> work.accept(new JdbcTemplate(source)::execute));
            return;
        }
        ConnectionFactory connections = Databases.reactive(driver, DATABASES.port(driver), Databases.PASSWORD);
        Connection connection = Mono.from(connections.create()).block();
        try {
            Mono.from(connection.beginTransaction()).block();
            DatabaseClient client =
                    DatabaseClient.create(new SingleConnectionFactory(connection, connections.getMetadata(), true));
            work.accept(sql -> client.sql(sql).then().block());
        } finally {
            Mono.from(connection.close()).block();
        }
    }

    @ParameterizedTest
    @MethodSource("clients")
    void whatTheServerSaysHasItsKind(Driver driver, boolean reactive) {
        answer(driver, reactive, "insert into parcel (id) values (1)", "insert into parcel (id) values (1)")
                .isEqualTo("409, attempts 1 and 1");
        answer(driver, reactive, "select * from nowhere").isEqualTo("500, attempts 1 and 1");
        answer(
                        driver,
                        reactive,
                        switch (driver) {
                            case POSTGRESQL -> "do 'begin raise exception ''no''; end'";
                            case H2 -> "call signal('45000', 'no')";
                            default -> "signal sqlstate '45000'";
                        })
                .isEqualTo("500, attempts 1 and 1");
        answer(
                        driver,
                        reactive,
                        switch (driver) {
                            case POSTGRESQL -> new String[] {"set statement_timeout = 50", "select pg_sleep(30)"};
                            case H2 ->
                                new String[] {
                                    "set query_timeout 50", "select max(rand()) from system_range(1, 100000000000)"
                                };
                            default ->
                                new String[] {
                                    "set max_statement_time = 0.05", "select max(rand()) from seq_1_to_100000000000"
                                };
                        })
                .isEqualTo("504 retryable, attempts 1 and 3");
    }

    @ParameterizedTest
    @MethodSource("clients")
    void aLockThatCannotBeHadIsAConflict(Driver driver, boolean reactive) throws Exception {
        JdbcTemplate jdbc = new JdbcTemplate(DATABASES.source(driver));
        jdbc.update("delete from parcel where id > 6");
        jdbc.update("insert into parcel (id) values (7), (8)");
        String lock = "select * from parcel where id = %d for update";
        inTransaction(driver, false, holder -> {
            holder.accept(lock.formatted(7));
            answer(driver, reactive, lock.formatted(7) + " nowait").isEqualTo("409, attempts 1 and 1");
            answer(
                            driver,
                            reactive,
                            switch (driver) {
                                case POSTGRESQL -> "set lock_timeout = 50";
                                case H2 -> "set lock_timeout 50";
                                default -> "set innodb_lock_wait_timeout = 0";
                            },
                            lock.formatted(7))
                    .isEqualTo("409, attempts 1 and 1");
        });

        CyclicBarrier bothHoldOne = new CyclicBarrier(2);
        List<CompletableFuture<Throwable>> rivals = Stream.of(7, 8)
                .map(first -> CompletableFuture.supplyAsync(
                        () -> catchThrowable(() -> inTransaction(driver, reactive, run -> {
                            run.accept(lock.formatted(first));
                            Result.of(() -> bothHoldOne.await(20, TimeUnit.SECONDS))
                                    .orElseThrow();
                            run.accept(lock.formatted(15 - first));
                        })),
                        task -> new Thread(task).start()))
                .toList();
        assertThat(rivals.stream().map(CompletableFuture::join).filter(Objects::nonNull))
                .isNotEmpty()
                .allSatisfy(loser -> Answers.assertOf(REGISTRY, loser).isEqualTo("409, attempts 1 and 1"));
    }

    @ParameterizedTest
    @MethodSource("clients")
    void aWrongOrMissingPasswordIsOurFault(Driver driver, boolean reactive) {
        int port = DATABASES.port(driver);
        for (String password : Arrays.asList("wrong", null)) {
            List<ThrowingCallable> calls = reactive
                    ? List.of(() -> DatabaseClient.create(Databases.reactive(driver, port, password))
                            .sql("select 1")
                            .then()
                            .block())
                    : List.of(
                            () -> select(Databases.url(driver, port, Duration.ZERO), password, 1),
                            () -> select(
                                    Databases.url(driver, port, Duration.ZERO),
                                    password,
                                    driver == Driver.H2 ? 1 : -1)); // H2 is slow to refuse
            calls.forEach(
                    call -> Answers.assertOf(REGISTRY, catchThrowable(call)).isEqualTo("500, attempts 1 and 1"));
        }
    }

    /** A pool with a negative time for its start fails later, and with an exception of its own. */
    private static void select(String url, String password, int startMillis) {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(url);
            pool.setUsername(Databases.USER);
            pool.setPassword(password);
            pool.setInitializationFailTimeout(startMillis);
            pool.setConnectionTimeout(1_500);
            new JdbcTemplate(pool).execute("select 1");
        }
    }

    @Test
    void soIsAMissingDriver() {
        Answers.assertOf(REGISTRY, catchThrowable(() -> select("jdbc:none:shop", null, 1)))
                .isEqualTo("500, attempts 1 and 1");
        Answers.assertOf(
                        REGISTRY,
                        catchThrowable(() ->
                                new JdbcTemplate(new DriverManagerDataSource("jdbc:none:shop")).execute("select 1")))
                .isEqualTo("500, attempts 1 and 1");
    }

    @Test
    void anExhaustedReactivePoolIsTriedAgain() {
        ConnectionPool pool = new ConnectionPool(ConnectionPoolConfiguration.builder(
                        Databases.reactive(Driver.POSTGRESQL, DATABASES.port(Driver.POSTGRESQL), Databases.PASSWORD))
                .initialSize(1)
                .maxSize(1)
                .maxAcquireTime(Duration.ofMillis(200))
                .build());
        try {
            pool.warmup().block();
            pool.create().block();
            Answers.assertOf(
                            REGISTRY,
                            catchThrowable(() -> DatabaseClient.create(pool)
                                    .sql("select 1")
                                    .then()
                                    .block()))
                    .isEqualTo("503 retryable, attempts 3 and 3");
        } finally {
            pool.dispose();
        }
    }

    @Test
    void sqliteHasNoStates(@TempDir Path directory) throws SQLException {
        DataSource source = new DriverManagerDataSource("jdbc:sqlite:" + directory.resolve("shop") + "?busy_timeout=0");
        JdbcTemplate jdbc = new JdbcTemplate(source);
        jdbc.execute("create table parcel (id integer primary key, label text unique not null)");
        jdbc.update("insert into parcel values (1, 'a')");
        Function<String, ErrorKind> insert =
                row -> Outcome.of(REGISTRY, catchThrowable(() -> jdbc.update("insert into parcel values " + row)))
                        .kind()
                        .orElseThrow();

        assertThat(Stream.of("(1, 'b')", "(2, 'a')", "(2, null)").map(insert))
                .containsExactly(ErrorKind.ALREADY_EXISTS, ErrorKind.ALREADY_EXISTS, ErrorKind.INTERNAL);
        try (var holder = source.getConnection();
                var statement = holder.createStatement()) {
            statement.execute("begin immediate");
            assertThat(insert.apply("(3, 'c')")).isEqualTo(ErrorKind.CONFLICT);
        }
    }

    /** No server of these can be started here, so the states and codes are the vendors' documented ones. */
    @ParameterizedTest
    @CsvSource({
        "HY000, 3572, 409",
        "S0045, 1222, 409",
        "72000, 8177, 409",
        "61000, 54, 409",
        "57033, -913, 409",
        "21000, 1222, 500",
        "40003, 0, 502"
    })
    void otherVendorsCodesCountOnlyWithTheirStates(String state, int code, int status) {
        SQLException error = new SQLException("secret", state, code);

        assertThat(Stream.of(error, new SQLExceptionSubclassTranslator().translate("task", "sql", error))
                        .filter(Objects::nonNull))
                .allSatisfy(thrown ->
                        assertThat(Outcome.of(REGISTRY, thrown).status()).isEqualTo(status));
    }
}
