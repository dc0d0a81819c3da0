package dev.handled.handles.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.testing.App;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FlushModeType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.h2.tools.Server;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.vendor.HibernateJpaDialect;
import org.springframework.transaction.support.TransactionTemplate;

/** Real databases, in servers of their own so that they can go down. */
@ParameterizedClass
@ValueSource(strings = {"h2", "postgresql"})
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class DatabaseErrorsTest {

    private static AutoCloseable server;
    private static App app;
    private static JdbcTemplate jdbc;

    @Parameter
    String database;

    @EntityScan(basePackageClasses = Parcel.class)
    static class Entities {}

    @BeforeParameterizedClassInvocation
    static void start(String database) throws Exception {
        String url;
        if (database.equals("h2")) {
            System.setProperty("h2.bindAddress", "127.0.0.1");
            Server h2 = Server.createTcpServer("-tcpPort", "0", "-ifNotExists").start();
            server = h2::stop;
            url = "jdbc:h2:tcp://127.0.0.1:" + h2.getPort() + "/mem:parcels;LOCK_TIMEOUT=20000";
        } else {
            EmbeddedPostgres postgres = EmbeddedPostgres.builder()
                    .setServerConfig("deadlock_timeout", "100ms")
                    .start();
            server = postgres;
            url = postgres.getJdbcUrl("postgres", "postgres");
        }
        app = App.start(
                null,
                App.With.DATA,
                Entities.class,
                "spring.datasource.url=" + url,
                "spring.jpa.hibernate.ddl-auto=create",
                "spring.data.jpa.repositories.enabled=false",
                "spring.datasource.hikari.maximum-pool-size=2",
                "spring.datasource.hikari.connection-timeout=500",
                "spring.datasource.hikari.validation-timeout=250");
        jdbc = app.bean(JdbcTemplate.class);
        jpa(entities -> Stream.of(new Parcel(1, "one"), new Parcel(2, "two")).forEach(entities::persist));
    }

    @AfterParameterizedClassInvocation
    static void stop() throws Exception {
        app.close();
        server.close();
    }

    private static void jpa(Consumer<EntityManager> work) {
        app.bean(TransactionTemplate.class).executeWithoutResult(status -> work.accept(app.bean(EntityManager.class)));
    }

    /** Checks the exception as it is thrown, and as a repository would translate it. */
    private static void assertKind(ErrorKind expected, Throwable thrown) {
        Throwable translated = new HibernateJpaDialect().translateExceptionIfPossible((RuntimeException) thrown);
        for (Throwable error : List.of(thrown, Objects.requireNonNullElse(translated, thrown))) {
            Outcome outcome = Outcome.of(app.bean(HandleRegistry.class), error);
            assertThat(outcome.kind())
                    .as(() -> FailureReporter.causes(error).toString())
                    .contains(expected);
            assertThat(outcome.message()).isEmpty();
        }
    }

    private static void assertKind(ErrorKind expected, ThrowingCallable call) {
        assertKind(expected, catchThrowable(call));
    }

    @Test
    void aUniqueViolationAlreadyExists() {
        assertKind(
                ErrorKind.ALREADY_EXISTS,
                () -> jdbc.update("insert into parcel (id, label, version) values (3, 'one', 0)"));
        assertKind(ErrorKind.ALREADY_EXISTS, () -> jpa(entities -> entities.persist(new Parcel(3, "one"))));
        assertKind(
                ErrorKind.ALREADY_EXISTS,
                () -> jpa(entities -> {
                    entities.persist(new Parcel(1, "other"));
                    entities.flush();
                }));
    }

    @Test
    void otherViolationsAndBadSqlAreBugs() {
        assertKind(ErrorKind.INTERNAL, () -> jdbc.update("insert into parcel (id, label) values (3, null)"));
        assertKind(ErrorKind.INTERNAL, () -> jpa(entities -> entities.persist(new Parcel(3, "far too long a label"))));
        assertKind(ErrorKind.INTERNAL, () -> jdbc.update("delete from nowhere"));
    }

    @Test
    void anOptimisticLockIsAConflict() {
        assertKind(
                ErrorKind.CONFLICT,
                () -> jpa(entities -> {
                    entities.find(Parcel.class, 1L).label = "mine";
                    entities.createNativeQuery("update parcel set version = version + 1")
                            .setFlushMode(FlushModeType.COMMIT)
                            .executeUpdate();
                    entities.flush();
                }));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeadlockIsAConflict(boolean throughJpa) throws Exception {
        CyclicBarrier bothHoldOne = new CyclicBarrier(2);
        ExecutorService threads = Executors.newFixedThreadPool(2);
        List<Callable<Throwable>> rivals = Stream.of(1, 2)
                .<Callable<Throwable>>map(first -> () -> catchThrowable(() -> jpa(entities -> {
                    Consumer<String> run =
                            throughJpa ? sql -> entities.createNativeQuery(sql).executeUpdate() : jdbc::update;
                    run.accept("update parcel set version = version + 1 where id = " + first);
                    Result.of(() -> bothHoldOne.await(20, TimeUnit.SECONDS)).orElseThrow();
                    run.accept("update parcel set version = version + 1 where id = " + (3 - first));
                })))
                .toList();

        List<Throwable> losers = threads.invokeAll(rivals).stream()
                .map(rival -> Result.of(rival::get).orElseThrow())
                .filter(Objects::nonNull)
                .toList();
        threads.shutdown();
        assertThat(losers).isNotEmpty().allSatisfy(loser -> assertKind(ErrorKind.CONFLICT, loser));
    }

    @Test
    void aQueryTimeoutIsATimeout() {
        String slow = database.equals("h2")
                ? "select max(rand()) from system_range(1, 100000000000)"
                : "select 1 from pg_sleep(60)";
        JdbcTemplate impatient = new JdbcTemplate(jdbc.getDataSource());
        impatient.setQueryTimeout(1);

        assertKind(ErrorKind.TIMEOUT, () -> impatient.queryForList(slow));
        assertKind(
                ErrorKind.TIMEOUT,
                () -> jpa(entities -> entities.createNativeQuery(slow)
                        .setHint("jakarta.persistence.query.timeout", 1_000)
                        .getResultList()));
    }

    @Test
    void anExhaustedPoolIsUnavailable() throws SQLException {
        HikariDataSource pool = app.bean(HikariDataSource.class);
        try (Connection first = pool.getConnection();
                Connection second = pool.getConnection()) {
            assertKind(ErrorKind.UNAVAILABLE, () -> jdbc.queryForList("select 1"));
            assertKind(ErrorKind.UNAVAILABLE, () -> jpa(entities -> entities.find(Parcel.class, 1L)));
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aDatabaseThatGoesDownCutsACallOffAndIsThenUnavailable() {
        assertKind(
                ErrorKind.UPSTREAM_FAILED,
                () -> jpa(entities -> {
                    Result.of(() -> {
                                server.close();
                                return true;
                            })
                            .orElseThrow();
                    entities.find(Parcel.class, 1L);
                }));
        app.bean(HikariDataSource.class).getHikariPoolMXBean().softEvictConnections();
        assertKind(ErrorKind.UNAVAILABLE, () -> jdbc.queryForList("select 1"));
        assertKind(ErrorKind.UNAVAILABLE, () -> jpa(entities -> entities.find(Parcel.class, 1L)));
    }
}
