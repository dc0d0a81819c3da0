package dev.handled.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.handled.docs.Manual;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.kafka.annotation.BackOff;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.RetryableTopic;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.Assert;
import org.springframework.util.backoff.FixedBackOff;

@Tag("slow")
class KafkaListenersTest extends ListenerFixture {

    @Test
    void theManualsListenerGivesTheManualsDeadLetter() {
        BROKER.create(1, "payments", "payments-dlt");
        BROKER.send("payments", 0, "7");
        try (App app = start(Manual.beans("@KafkaListener"))) {
            soon().until(() -> !BROKER.all("payments-dlt").isEmpty());
        }

        assertThat(BROKER.all("payments-dlt").get(0).headers())
                .map(header -> header.key() + ": " + new String(header.value(), StandardCharsets.UTF_8))
                .containsAll(Manual.example("text", "handled-status").lines().toList())
                .contains("kafka_dlt-original-topic: payments", "kafka_dlt-original-timestamp-type: CreateTime");
    }

    @Test
    void eachDelayIsKeptWhileOnlyItsPartitionWaitsAndTheConsumerStaysInItsGroup() {
        BROKER.create(2, topic, deadLetters);
        work = (value, delivery) -> {
            if (value.equals("limited") && delivery <= 2) {
                throw limited(delivery == 1 ? 300 : 12_000);
            }
        };
        BROKER.send(topic, 0, "limited", "behind");
        try (App app = start(Single.class, "spring.kafka.consumer.max-poll-interval=8s")) {
            soon().until(() -> REPORTED.size() == 2);
            BROKER.send(topic, 1, "beside");
            soon().until(() -> BROKER.committed(topic, 0) == 2);
        }

        assertThat(values()).containsExactly("limited", "limited", "beside", "limited", "behind");
        List<Long> times = DELIVERED.stream()
                .filter(each -> each.value().equals("limited"))
                .map(Delivery::nanos)
                .toList();
        assertThat(times.get(1) - times.get(0)).isGreaterThanOrEqualTo(300_000_000L);
        assertThat(times.get(2) - times.get(1)).isGreaterThanOrEqualTo(12_000_000_000L);
        assertThat(ASSIGNMENTS).hasValue(1);
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false"})
    void theOutcomeDecides(boolean batch, boolean idempotent) {
        BROKER.create(1, topic, deadLetters);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "first", "once", "down", "long", "timeout", "missing", "fine", "bug");
        try (Logs logs = new Logs();
                App app = start(
                        batch ? Batch.class : Single.class,
                        "handled.kafka.max-attempts=3",
                        "handled.kafka.idempotent=" + idempotent)) {
            soon().until(() -> BROKER.committed(topic, 0) == 8);

            assertThat(COUNTS)
                    .isEqualTo(Map.of(
                            "first",
                            1,
                            "once",
                            2,
                            "down",
                            3,
                            "long",
                            1,
                            "timeout",
                            idempotent ? 3 : 1,
                            "missing",
                            1,
                            "fine",
                            1,
                            "bug",
                            1));
            assertThat(deadLetters())
                    .containsExactly(
                            "down unavailable",
                            "long rate_limited",
                            "timeout timeout",
                            "missing not_found",
                            "bug internal");
            assertThat(REPORTED).hasSize(idempotent ? 10 : 8);
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("secret") || line.contains("Kafka record"))
                    .hasSameSizeAs(REPORTED)
                    .anyMatch(line -> line.startsWith(
                            "WARN Kafka record " + topic + "-0@5 (goes to " + deadLetters + ") failed with 404"))
                    .anyMatch(line -> line.contains("-0@3 (goes to " + deadLetters + ", as a redelivery would exceed"))
                    .anyMatch(line -> line.contains("-0@4 (goes to " + deadLetters
                            + (idempotent ? ", as a redelivery would exceed" : ", as it may have taken effect")));
        }
    }

    @Test
    void aFailureThatNamesNoRecordIsThatOfTheWholeBatch() {
        BROKER.create(1, topic, deadLetters);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "whole-once", "whole-bug", "unseen");
        try (App app = start(Batch.class)) {
            soon().until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(REPORTED).containsExactly("rate_limited", "internal");
        assertThat(deadLetters()).containsExactly("whole-once internal", "whole-bug internal", "unseen internal");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeadLetterHasTheOriginalBytesWhetherOrNotTheyCanBeDeserialized(boolean wrapped) {
        BROKER.create(1, topic, deadLetters);
        work = (value, delivery) -> Assert.state(!value.contains("bug"), "bug");
        BROKER.send(topic, 0, "{ \"a\" : \"bug\" }", "{\"a\":1}", "no json");
        String json = "org.springframework.kafka.support.serializer.JacksonJsonDeserializer";
        String consumer = "spring.kafka.consumer.";
        try (App app = start(
                Single.class,
                consumer + "value-deserializer="
                        + (wrapped ? "org.springframework.kafka.support.serializer.ErrorHandlingDeserializer" : json),
                consumer + "properties.spring.deserializer.value.delegate.class=" + json,
                consumer + "properties.spring.json.value.default.type=java.util.HashMap")) {
            soon().until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(deadLetters()).containsExactly("{ \"a\" : \"bug\" } internal", "no json internal");
        assertThat(values()).containsExactly("{a=bug}", "{a=1}");
    }

    @ParameterizedTest
    @ValueSource(classes = {Single.class, Batch.class})
    void aRecordWaitsUncommittedForItsDeadLetterTopicAndIsNotDeliveredAgain(Class<?> listener) {
        BROKER.create(2, topic);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "first", "timeout", "behind");
        try (Logs logs = new Logs();
                App app = start(listener)) {
            soon().until(() -> logs.lines().stream()
                            .filter(line -> line.startsWith("ERROR") && line.contains("to the topic " + deadLetters))
                            .count()
                    >= 2);
            BROKER.send(topic, 1, "beside");
            soon().until(() -> BROKER.committed(topic, 1) == 1);
            assertThat(BROKER.committed(topic, 0)).isOne();

            BROKER.create(1, deadLetters);
            soon().until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(values()).containsExactly("first", "timeout", "beside", "behind");
        assertThat(deadLetters()).containsExactly("timeout timeout");
    }

    @ParameterizedTest
    @ValueSource(classes = {Single.class, Batch.class})
    void noneOfTenThousandRecordsIsLostOverARestart(Class<?> listener) {
        BROKER.create(4, topic, deadLetters);
        Random random = new Random(26);
        List<String> failures = IntStream.range(0, 10_000)
                .map(i -> random.nextInt(400))
                .mapToObj(draw -> draw < 4
                        ? "once"
                        : draw < 8
                                ? List.of("down", "timeout", "missing", "bug").get(draw - 4)
                                : "fine")
                .toList();
        Set<String> processed = ConcurrentHashMap.newKeySet();
        work = (value, delivery) -> {
            failByName(failures.get(Integer.parseInt(value)), delivery);
            processed.add(value);
        };
        for (int partition = 0; partition < 4; partition++) {
            BROKER.send(
                    topic,
                    partition,
                    IntStream.range(2_500 * partition, 2_500 * (partition + 1))
                            .mapToObj(Integer::toString)
                            .toArray(String[]::new));
        }
        Object[] settings = {listener, "spring.kafka.listener.concurrency=2", "handled.kafka.max-attempts=3"};
        try (App first = start(settings)) {
            await().atMost(Duration.ofMinutes(3))
                    .pollInterval(Duration.ofMillis(5))
                    .until(() -> processed.size() > 3_000);
        }
        assertThat(processed.size()).isLessThan(9_000);
        try (App second = start(settings)) {
            soon().until(() ->
                    IntStream.range(0, 4).allMatch(partition -> BROKER.committed(topic, partition) == 2_500));
        }

        Map<Boolean, Set<String>> expected = IntStream.range(0, 10_000)
                .boxed()
                .collect(Collectors.partitioningBy(
                        i -> Set.of("fine", "once").contains(failures.get(i)),
                        Collectors.mapping(String::valueOf, Collectors.toSet())));
        assertThat(processed).isEqualTo(expected.get(true));
        assertThat(BROKER.all(deadLetters).stream().map(ConsumerRecord::value).collect(Collectors.toSet()))
                .isEqualTo(expected.get(false));
    }

    @EnableTransactionManagement
    static class Saving {
        private final JdbcTemplate jdbc;

        Saving(JdbcTemplate jdbc) {
            this.jdbc = jdbc;
            jdbc.execute("create table saved (name varchar(20))");
        }

        @Transactional
        @KafkaListener(topics = "${topic}", batch = "true")
        public void listen(List<String> values) {
            values.forEach(value -> jdbc.update("insert into saved values (?)", value));
            new Batch().listen(values);
        }
    }

    /** Where the frames do not show the transaction, those records are committed, as Spring does. */
    @ParameterizedTest
    @ValueSource(classes = {Saving.class, WithoutFrames.class})
    void theRecordsBeforeANamedOneAreNotCommittedIfTheirTransactionRolledBack(Class<?> listener) {
        BROKER.create(1, topic, deadLetters);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "first", "once", "last");
        try (App app = start(
                listener,
                App.With.DATA,
                Pattern.compile("jpa|hibernate|\\.data\\."),
                "spring.datasource.generate-unique-name=true")) {
            soon().until(() -> BROKER.committed(topic, 0) == 3);

            assertThat(app.bean(JdbcTemplate.class).queryForList("select name from saved", String.class))
                    .isEqualTo(listener == Saving.class ? List.of("first", "once", "last") : List.of("once", "last"));
        }
    }

    static class WithoutFrames extends Saving {
        WithoutFrames(JdbcTemplate jdbc) {
            super(jdbc);
        }

        @Override
        public void listen(List<String> values) {
            try {
                super.listen(values);
            } catch (BatchListenerFailedException failure) {
                failure.setStackTrace(new StackTraceElement[0]);
                throw failure;
            }
        }
    }

    static class Later {
        @KafkaListener(id = "later", topics = "${topic}", batch = "${batch}")
        CompletableFuture<Void> listen(List<String> values) {
            return CompletableFuture.failedFuture(new RejectedExecutionException());
        }
    }

    @Test
    void aListenerThatEndsLaterWouldLoseRecordsAndSoStopsStartUp() {
        BROKER.create(1, topic);
        for (Object[] parts : List.of(
                new Object[] {Later.class, "batch=true"}, new Object[] {Later.class, "batch=false"}, new Object[] {
                    Single.class, "spring.kafka.listener.async-acks=true", "spring.kafka.listener.ack-mode=manual"
                })) {
            assertThatThrownBy(() -> start(parts).close())
                    .hasStackTraceContaining("cannot keep the records of the asynchronous listener");
        }
    }

    static class OwnHandler {
        @Bean
        CommonErrorHandler own() {
            return new DefaultErrorHandler((record, failure) -> REPORTED.add("own"), new FixedBackOff(0, 0));
        }
    }

    static class RetryTopics {
        @RetryableTopic(attempts = "2", backOff = @BackOff(delay = 10))
        @KafkaListener(topics = "${topic}")
        void listen(String value) {
            deliver(value);
        }
    }

    @Test
    void theApplicationsHandlerWins() {
        BROKER.create(1, topic);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "down");
        try (App app = start(Single.class, OwnHandler.class)) {
            soon().untilAsserted(() -> assertThat(REPORTED).containsExactly("own"));
        }
    }

    @Test
    void retryTopicsWin() {
        BROKER.create(1, topic);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "bug");
        try (App app = start(RetryTopics.class, Scheduling.class)) {
            soon().until(() -> values().size() == 2);
            assertThat(REPORTED).isEmpty();
        }
    }

    @org.springframework.scheduling.annotation.EnableScheduling
    static class Scheduling {}

    static class ByHand {
        @Bean
        ConcurrentKafkaListenerContainerFactory<Object, Object> kafkaListenerContainerFactory(
                ConsumerFactory<Object, Object> consumers) {
            ConcurrentKafkaListenerContainerFactory<Object, Object> factory =
                    new ConcurrentKafkaListenerContainerFactory<>();
            factory.setConsumerFactory(consumers);
            return factory;
        }
    }

    @Test
    void whereItCannotWorkStartUpSaysSo() {
        BROKER.create(1, topic);
        try (Logs logs = new Logs();
                App transactional = start(Single.class, "spring.kafka.producer.transaction-id-prefix=tx-");
                App byHand = start(Single.class, ByHand.class)) {
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("handled.kafka.enabled"))
                    .satisfiesExactly(
                            line -> assertThat(line).contains("transaction manager"),
                            line -> assertThat(line).contains("setCommonErrorHandler"));
            assertThat(transactional.bean(KafkaListenerEndpointRegistry.class).getListenerContainers())
                    .singleElement()
                    .extracting("commonErrorHandler")
                    .isNull();
        }
        assertThatThrownBy(() -> start("spring.kafka.consumer.enable-auto-commit=true"))
                .hasStackTraceContaining("Remove spring.kafka.consumer.enable-auto-commit");
        assertThatThrownBy(() -> start("handled.kafka.max-attempts=0"))
                .hasStackTraceContaining("handled.kafka.max-attempts must be");
    }

    @Test
    void aRedeliveryDoesNotWaitForThePollsTimeout() {
        BROKER.create(1, topic, deadLetters);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "once");

        try (App app = start(Single.class, "spring.kafka.listener.poll-timeout=4m")) {
            soon().until(() -> values().size() == 2);
        }

        assertThat(deadLetters()).isEmpty();
    }
}
