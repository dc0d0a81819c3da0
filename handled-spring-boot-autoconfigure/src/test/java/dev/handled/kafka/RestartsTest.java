package dev.handled.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanRegistrar;
import org.springframework.beans.factory.BeanRegistry;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.Lifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.AcknowledgingMessageListener;
import org.springframework.kafka.listener.BatchAcknowledgingMessageListener;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.ContainerProperties.AckMode;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.support.Acknowledgment;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.Assert;

/** Runs every kind of listener with the starter's handler and with Spring's, through the same restarts, and accounts for each record. */
@Tag("slow")
class RestartsTest extends ListenerFixture {

    private static final int RECORDS = 100;
    private static final String INTERRUPTED = "33";
    private static final String POISON = "66";

    private record Scenario(boolean starter, boolean batch, AckMode mode) {
        String topic(String prefix) {
            return prefix + (starter ? ".starter" : ".spring") + (batch ? ".batch." : ".record.") + mode;
        }
    }

    private static final List<Scenario> SCENARIOS = Stream.of(true, false)
            .flatMap(starter -> Stream.of(false, true)
                    .flatMap(batch -> Stream.of(AckMode.values())
                            .filter(mode -> !(batch && mode == AckMode.RECORD))
                            .map(mode -> new Scenario(starter, batch, mode))))
            .toList();

    private static volatile CountDownLatch arrived;
    private static volatile CountDownLatch down;

    @TempDir
    Path data;

    private EmbeddedPostgres postgres;

    private void startDatabase(int port) throws IOException {
        postgres = EmbeddedPostgres.builder()
                .setDataDirectory(data)
                .setCleanDataDirectory(false)
                .setPort(port)
                .start();
    }

    @BeforeEach
    void createTable() throws IOException {
        startDatabase(0);
        new JdbcTemplate(postgres.getPostgresDatabase())
                .execute("create table saved (id serial, topic text, name text)");
        arrived = new CountDownLatch(SCENARIOS.size());
        down = new CountDownLatch(1);
    }

    @AfterEach
    void stopDatabase() throws IOException {
        postgres.close();
    }

    private App startWithDatabase(Object... parts) {
        return start(Stream.concat(
                        Stream.of(
                                App.With.DATA,
                                Pattern.compile("\\.data\\.|r2dbc"),
                                "spring.datasource.url=" + postgres.getJdbcUrl("postgres", "postgres"),
                                "spring.datasource.hikari.maximum-pool-size=30",
                                "spring.datasource.hikari.connection-timeout=250",
                                "spring.kafka.consumer.max-poll-records=10",
                                "spring.kafka.consumer.fetch-max-wait=200ms",
                                "handled.kafka.max-back-off=1s",
                                "handled.kafka.max-attempts=1000"),
                        Stream.of(parts))
                .toArray());
    }

    @Import(Containers.class)
    static class AllScenarios {}

    static class Containers implements BeanRegistrar {
        @Override
        public void register(BeanRegistry registry, Environment environment) {
            for (Scenario scenario : SCENARIOS) {
                String topic = scenario.topic(environment.getProperty("topic"));
                registry.registerBean(
                        topic,
                        AbstractMessageListenerContainer.class,
                        spec -> spec.supplier(beans -> {
                            AbstractMessageListenerContainer<?, ?> container = beans.bean(
                                            ConcurrentKafkaListenerContainerFactory.class)
                                    .createContainer(topic);
                            ContainerProperties settings = container.getContainerProperties();
                            settings.setGroupId(topic);
                            settings.setAckMode(scenario.mode());
                            settings.setAckCount(3);
                            settings.setAckTime(100);
                            settings.setSyncCommitTimeout(Duration.ofSeconds(2));
                            settings.setMessageListener(
                                    new Saving(beans.bean(JdbcTemplate.class), beans.bean(TransactionTemplate.class))
                                            .listener(scenario));
                            if (!scenario.starter()) {
                                DefaultErrorHandler springs = new DefaultErrorHandler(
                                        new DeadLetterPublishingRecoverer(beans.bean(KafkaTemplate.class)));
                                springs.setCommitRecovered(true);
                                container.setCommonErrorHandler(springs);
                            }
                            return container;
                        }));
            }
        }
    }

    private record Saving(JdbcTemplate jdbc, TransactionTemplate transactions) {

        Object listener(Scenario scenario) {
            AcknowledgingMessageListener<String, String> single = (record, acknowledgment) -> {
                save(record);
                Optional.ofNullable(acknowledgment).ifPresent(Acknowledgment::acknowledge);
            };
            BatchAcknowledgingMessageListener<String, String> batch = (records, acknowledgment) -> {
                for (ConsumerRecord<String, String> record : records) {
                    try {
                        save(record);
                    } catch (RuntimeException failure) {
                        throw new BatchListenerFailedException("failed", failure, record);
                    }
                }
                Optional.ofNullable(acknowledgment).ifPresent(Acknowledgment::acknowledge);
            };
            return scenario.batch() ? batch : single;
        }

        /** Each listener is inside a transaction when the outage begins. */
        private void save(ConsumerRecord<String, String> record) {
            transactions.executeWithoutResult(status -> {
                if (record.value().equals(INTERRUPTED)) {
                    arrived.countDown();
                    Result.of(() -> down.await(3, TimeUnit.MINUTES)).orElseThrow();
                }
                jdbc.update("insert into saved (topic, name) values (?, ?)", record.topic(), record.value());
                Assert.state(!record.value().equals(POISON), "bug");
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"database", "broker"})
    void everyRecordIsStoredOrDeadLettered(String restarted) throws Exception {
        List<String> all =
                IntStream.range(0, RECORDS).mapToObj(Integer::toString).toList();
        BROKER.create(
                1,
                SCENARIOS.stream()
                        .flatMap(each -> Stream.of(each.topic(topic), each.topic(topic) + "-dlt"))
                        .toArray(String[]::new));
        SCENARIOS.forEach(each -> BROKER.send(each.topic(topic), 0, all.toArray(String[]::new)));
        try (Logs logs = new Logs();
                App app = startWithDatabase(AllScenarios.class, Pattern.compile("jpa|hibernate"))) {
            assertThat(arrived.await(3, TimeUnit.MINUTES)).isTrue();
            if (restarted.equals("database")) {
                postgres.close();
                down.countDown();
                soon().until(() ->
                        REPORTED.stream().filter("unavailable"::equals).count() >= SCENARIOS.size());
                startDatabase(postgres.getPort());
            } else {
                BROKER.shutDown();
                try {
                    down.countDown();
                    soon().until(() -> logs.lines().stream()
                                    .filter(line -> line.contains("committing offsets"))
                                    .count()
                            >= SCENARIOS.size());
                } finally {
                    BROKER.startAgain();
                }
            }
            for (Scenario each : SCENARIOS) {
                soon().alias(each.toString()).until(() -> BROKER.committed(each.topic(topic), 0) == RECORDS);
            }
        }

        JdbcTemplate jdbc = new JdbcTemplate(postgres.getPostgresDatabase());
        List<String> good = all.stream().filter(name -> !name.equals(POISON)).toList();
        assertThat(SCENARIOS).allSatisfy(each -> {
            List<String> stored = jdbc.queryForList(
                    "select name from saved where topic = ? order by id", String.class, each.topic(topic));
            List<String> dead = BROKER.all(each.topic(topic) + "-dlt").stream()
                    .map(ConsumerRecord::value)
                    .toList();
            assertThat(Stream.concat(stored.stream(), dead.stream())).containsAll(all);
            if (each.starter()) {
                assertThat(dead).containsOnly(POISON);
                // A restarted broker may have forgotten a commit, or a member of the group.
                assertThat(
                                restarted.equals("broker")
                                        ? stored.stream().distinct().toList()
                                        : stored)
                        .isEqualTo(good);
            }
        });
    }

    @Test
    void aDatabaseThatIsReadOnlyAfterAFailoverIsWaitedFor() {
        BROKER.create(1, topic, deadLetters);
        BROKER.send(topic, 0, "first");
        JdbcTemplate jdbc = new JdbcTemplate(postgres.getPostgresDatabase());
        jdbc.execute("alter database postgres set default_transaction_read_only = on");
        work = (value, delivery) -> {
            if (delivery == 3) {
                jdbc.execute("begin read write; alter database postgres reset default_transaction_read_only; commit");
            }
            jdbc.update("insert into saved (name) values (?)", value);
        };

        try (App app = start(Single.class)) {
            soon().until(() -> BROKER.committed(topic, 0) == 1);
        }

        assertThat(jdbc.queryForList("select name from saved", String.class)).containsExactly("first");
        assertThat(deadLetters()).isEmpty();
    }

    @Entity(name = "saved")
    static class Saved {
        @Id
        int id;

        String name;
    }

    @EnableTransactionManagement
    static class WithJpa {
        private final EntityManager entities;
        private final JdbcTemplate outside;

        WithJpa(EntityManager entities, @Value("${spring.datasource.url}") String url) {
            this.entities = entities;
            this.outside = new JdbcTemplate(new DriverManagerDataSource(url));
        }

        @Bean
        static PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Saved.class.getName());
        }

        /** A value names the step at which the database ends the connection. */
        @Transactional
        @KafkaListener(topics = "${topic}")
        public void listen(String value) {
            Object backend =
                    entities.createNativeQuery("select pg_backend_pid()").getSingleResult();
            Saved saved = new Saved();
            saved.id = value.hashCode();
            saved.name = value;
            entities.persist(saved);
            if (value.equals("afterwards")) {
                entities.flush();
            }
            if (!value.equals("commit") && COUNTS.merge(value, 1, Integer::sum) == 1) {
                outside.queryForList("select pg_sleep(0.05), pg_terminate_backend(?, 60000)", backend);
            }
            if (value.equals("statement")) {
                entities.flush();
            }
        }
    }

    @Test
    void onlyAConnectionThatIsLostDuringTheCommitLeavesItsRecordInDoubt() {
        BROKER.create(1, topic, deadLetters);
        BROKER.send(topic, 0, "statement", "flush", "afterwards", "commit");
        JdbcTemplate jdbc = new JdbcTemplate(postgres.getPostgresDatabase());
        cutOffTheCommitOf("commit");
        try (App app = startWithDatabase(WithJpa.class)) {
            soon().until(() -> BROKER.committed(topic, 0) == 4);
        }

        assertThat(jdbc.queryForList("select name from saved", String.class))
                .containsExactly("statement", "flush", "afterwards");
        assertThat(deadLetters()).containsExactly("commit upstream_failed");
    }

    @Test
    void aJdbcConnectionThatIsLostAfterTheLastStatementIsNotInDoubt() {
        BROKER.create(1, topic, deadLetters);
        JdbcTemplate outside = new JdbcTemplate(postgres.getPostgresDatabase());
        try (App app = startWithDatabase(Single.class, Pattern.compile("jpa|hibernate"))) {
            JdbcTemplate jdbc = app.bean(JdbcTemplate.class);
            work = (value, delivery) -> app.bean(TransactionTemplate.class).executeWithoutResult(status -> {
                Integer backend = jdbc.queryForObject(
                        "insert into saved (name) values (?) returning pg_backend_pid()", Integer.class, value);
                if (delivery == 1) {
                    outside.queryForList("select pg_sleep(0.05), pg_terminate_backend(?, 60000)", backend);
                }
            });
            BROKER.send(topic, 0, "first");
            soon().until(() -> BROKER.committed(topic, 0) == 1);
        }

        assertThat(outside.queryForList("select name from saved", String.class)).containsExactly("first");
        assertThat(deadLetters()).isEmpty();
    }

    /** Commits a row, and then loses the connection of the transaction around it, in the first delivery only. */
    private void commitThenLoseTheConnection(App app, Consumer<TransactionTemplate> inner) {
        JdbcTemplate jdbc = app.bean(JdbcTemplate.class);
        TransactionTemplate outer = app.bean(TransactionTemplate.class);
        TransactionTemplate own = new TransactionTemplate(outer.getTransactionManager());
        own.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
        inner.accept(own);
        work = (value, delivery) -> outer.executeWithoutResult(status -> {
            own.executeWithoutResult(same ->
                    jdbc.execute(own.isReadOnly() ? "select 1" : "insert into saved (name) values ('" + value + "')"));
            if (value.equals("cut") && delivery == 1) {
                jdbc.execute("select pg_terminate_backend(pg_backend_pid()), pg_sleep(60)");
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "new,       false, first cut last,     cut upstream_failed",
        "new,       true,  first cut cut last,",
        "read-only, false, '',",
        "savepoint, false, first cut last,"
    })
    void aLostConnectionRepeatsACommittedTransactionOnlyIfThatIsAllowed(
            String inner, boolean repeat, String stored, String dead) {
        BROKER.create(1, topic, deadLetters);
        try (App app = startWithDatabase(
                Single.class, Pattern.compile("jpa|hibernate"), "handled.kafka.repeat-transactions=" + repeat)) {
            commitThenLoseTheConnection(app, own -> {
                own.setReadOnly(inner.equals("read-only"));
                if (inner.equals("savepoint")) {
                    own.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
                }
            });
            BROKER.send(topic, 0, "first", "cut", "last");
            soon().until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(String.join(" ", savedNames())).isEqualTo(stored);
        assertThat(deadLetters()).isEqualTo(Stream.ofNullable(dead).toList());
    }

    @Test
    void aLookUpInATransactionOfItsOwnDoesNotStopARedelivery() {
        BROKER.create(1, topic, deadLetters);
        try (App app = startWithDatabase(Single.class, Pattern.compile("jpa|hibernate"))) {
            JdbcTemplate jdbc = app.bean(JdbcTemplate.class);
            TransactionTemplate transactions = app.bean(TransactionTemplate.class);
            work = (value, delivery) -> {
                transactions.executeWithoutResult(status -> jdbc.execute("select count(*) from saved"));
                transactions.executeWithoutResult(status -> {
                    jdbc.update("insert into saved (name) values (?)", value);
                    if (delivery == 1) {
                        jdbc.execute("select pg_terminate_backend(pg_backend_pid()), pg_sleep(60)");
                    }
                });
            };
            BROKER.send(topic, 0, "first");
            soon().until(() -> BROKER.committed(topic, 0) == 1);
        }

        assertThat(savedNames()).containsExactly("first");
        assertThat(deadLetters()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(classes = {Single.class, Batch.class})
    void withoutRepeatTransactionsNoTemporaryFailureRepeatsAWrite(Class<?> listener) {
        BROKER.create(1, topic, deadLetters);
        BROKER.send(topic, 0, "skipped", "locked", "once", "early", "last");
        try (Logs logs = new Logs();
                App app = startWithDatabase(
                        listener,
                        Pattern.compile("jpa|hibernate"),
                        "spring.kafka.listener.auto-startup=false",
                        "handled.kafka.repeat-transactions=false")) {
            work = (value, delivery) -> {
                if (value.equals("skipped")) {
                    return;
                }
                if (value.equals("early") && delivery == 1) {
                    throw limited(50);
                }
                commitRow(app, value);
                if (value.equals("locked") && delivery == 1) {
                    throw new CannotAcquireLockException("secret");
                }
                failByName(value, delivery);
            };
            app.bean(KafkaListenerEndpointRegistry.class)
                    .getListenerContainers()
                    .forEach(Lifecycle::start);
            soon().until(() -> BROKER.committed(topic, 0) == 5);

            assertThat(logs.lines()).anyMatch(line -> line.contains(", as handled.kafka.repeat-transactions is false"));
        }

        assertThat(savedNames()).containsExactly("locked", "once", "early", "last");
        assertThat(BROKER.all(deadLetters)).extracting(ConsumerRecord::value).containsExactly("locked", "once");
    }

    @Test
    void anInnerCommitThatIsCutOffStaysInDoubtAfterTheOuterRollback() {
        BROKER.create(1, topic, deadLetters);
        cutOffTheCommitOf("commit");
        try (App app = startWithDatabase(Single.class, Pattern.compile("jpa|hibernate"))) {
            commitThenLoseTheConnection(app, own -> {});
            BROKER.send(topic, 0, "commit");
            soon().until(() -> BROKER.committed(topic, 0) == 1 || values().size() > 1);
        }

        assertThat(values()).containsExactly("commit");
        assertThat(deadLetters()).containsExactly("commit upstream_failed");
    }

    @Test
    void theLogAndTheDeadLetterTellOfACommitBeforeTheFailure() {
        BROKER.create(1, topic, deadLetters);
        try (Logs logs = new Logs();
                App app = startWithDatabase(Single.class, Pattern.compile("jpa|hibernate"))) {
            work = (value, delivery) -> app.bean(TransactionTemplate.class).executeWithoutResult(status -> {
                app.bean(JdbcTemplate.class).update("insert into saved (name) values (?)", value);
                Assert.state(!value.equals("undone"), "bug");
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        failByName(value, delivery);
                    }
                });
            });
            BROKER.send(topic, 0, "first", "undone", "bug", "once");
            soon().until(() -> BROKER.committed(topic, 0) == 4);

            assertThat(logs.lines())
                    .anyMatch(line -> line.contains("@1 (goes to " + deadLetters + ")"))
                    .anyMatch(line -> line.contains("@2 (its listener has committed a transaction; goes to "))
                    .anyMatch(line ->
                            line.contains("@3 (its listener has committed a transaction; will be redelivered)"));
        }

        assertThat(savedNames()).containsExactly("first", "bug", "once", "once");
        assertThat(BROKER.all(deadLetters))
                .extracting(letter -> letter.value() + " " + (letter.headers().lastHeader("handled-committed") != null))
                .containsExactly("undone false", "bug true");
    }

    @Test
    void aDeadLetterTellsOfACommitInAnEarlierDelivery() {
        BROKER.create(1, topic, deadLetters);
        new JdbcTemplate(postgres.getPostgresDatabase()).execute("alter table saved add unique (name)");
        try (Logs logs = new Logs();
                App app = startWithDatabase(Single.class, Pattern.compile("jpa|hibernate"))) {
            work = (value, delivery) -> {
                commitRow(app, value);
                failByName(value, delivery);
            };
            BROKER.send(topic, 0, "once", "once");
            soon().until(() -> BROKER.committed(topic, 0) == 2);

            assertThat(logs.lines())
                    .anyMatch(line -> line.contains("@0 (its listener has committed a transaction; goes to "));
        }

        assertThat(deadLetters()).containsExactly("once already_exists", "once already_exists");
        assertThat(BROKER.all(deadLetters))
                .extracting(letter -> letter.headers().lastHeader("handled-committed") != null)
                .containsExactly(true, false);
    }

    @Test
    void eachDeadLetterOfABatchTellsOfACommitBeforeTheWholeBatchFailed() {
        BROKER.create(1, topic, deadLetters);
        BROKER.send(topic, 0, "first", "second", "whole-once");
        new JdbcTemplate(postgres.getPostgresDatabase()).execute("alter table saved add unique (name)");
        try (App app = startWithDatabase(
                Batch.class, Pattern.compile("jpa|hibernate"), "spring.kafka.listener.auto-startup=false")) {
            work = (value, delivery) -> {
                if (!value.startsWith("whole")) {
                    commitRow(app, value);
                }
                failByName(value, delivery);
            };
            app.bean(KafkaListenerEndpointRegistry.class)
                    .getListenerContainers()
                    .forEach(Lifecycle::start);
            soon().until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(deadLetters()).containsExactly("first already_exists", "second already_exists");
        assertThat(BROKER.all(deadLetters))
                .allMatch(letter -> letter.headers().lastHeader("handled-committed") != null);
    }

    private static void commitRow(App app, String name) {
        app.bean(TransactionTemplate.class)
                .executeWithoutResult(
                        status -> app.bean(JdbcTemplate.class).update("insert into saved (name) values (?)", name));
    }

    private List<String> savedNames() {
        return new JdbcTemplate(postgres.getPostgresDatabase())
                .queryForList("select name from saved order by id", String.class);
    }

    private void cutOffTheCommitOf(String name) {
        new JdbcTemplate(postgres.getPostgresDatabase()).execute("""
                create function cut() returns trigger language plpgsql as
                  'begin perform pg_terminate_backend(pg_backend_pid()); perform pg_sleep(60); return null; end';
                create constraint trigger cut after insert on saved initially deferred
                  for each row when (new.name = '%s') execute function cut()""".formatted(name));
    }
}
