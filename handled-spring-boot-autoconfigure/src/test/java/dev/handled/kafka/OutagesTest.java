package dev.handled.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stub;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.config.ContainerCustomizer;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.config.ShareKafkaListenerContainerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.DefaultShareConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.ConcurrentMessageListenerContainer;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.support.Acknowledgment;
import org.springframework.kafka.support.KafkaHeaders;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.util.Assert;
import org.springframework.web.client.RestClient;

/** What becomes of a record while something that its listener needs is down. */
@Tag("slow")
class OutagesTest extends ListenerFixture {

    private static final String JSON = "org.springframework.kafka.support.serializer.JacksonJsonDeserializer";
    private static final String WRAPPER = "org.springframework.kafka.support.serializer.ErrorHandlingDeserializer";

    private static MessageListenerContainer container(App app) {
        return app.bean(KafkaListenerEndpointRegistry.class)
                .getListenerContainers()
                .iterator()
                .next();
    }

    private static long failedWrites(Logs logs) {
        return logs.lines().stream()
                .filter(line -> line.contains("could not be written"))
                .count();
    }

    /** Returns once the consumer has polled again, which the delivery of a record of another partition shows. */
    private void awaitAnotherPoll() {
        long before = BROKER.committed(topic, 1);
        BROKER.send(topic, 1, "beside");
        soon().until(() -> BROKER.committed(topic, 1) > before);
    }

    @ParameterizedTest
    @ValueSource(classes = {Single.class, Batch.class})
    void resumingAPartitionDoesNotSkipTheRecordThatWaitsForItsDeadLetter(Class<?> listener) {
        BROKER.create(2, topic);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "first", "bug", "behind");
        try (Logs logs = new Logs();
                App app = start(listener)) {
            soon().until(() -> failedWrites(logs) >= 1);
            container(app).resumePartition(new TopicPartition(topic, 0));
            container(app).pause();
            soon().until(container(app)::isContainerPaused);
            container(app).resume();
            container(app).enforceRebalance();
            awaitAnotherPoll();
            awaitAnotherPoll();

            assertThat(BROKER.committed(topic, 0)).isOne();
            assertThat(logs.lines()).anyMatch(line -> line.contains("Create the topic " + deadLetters));
            BROKER.create(1, deadLetters);
            soon().until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(deadLetters()).containsExactly("bug internal");
        assertThat(values()).containsExactly("first", "bug", "beside", "beside", "behind");
    }

    static class ByHand {
        @Bean
        SmartLifecycle late(ConcurrentKafkaListenerContainerFactory<Object, Object> factory, Environment settings) {
            var container = factory.createContainer(settings.getProperty("topic"));
            container.setupMessageListener(
                    (MessageListener<Object, Object>) record -> deliver((String) record.value()));
            return new SmartLifecycle() {
                @Override
                public void start() {
                    container.start();
                }

                @Override
                public void stop() {
                    container.stop();
                }

                @Override
                public boolean isRunning() {
                    return container.isRunning();
                }
            };
        }
    }

    @Test
    void aContainerThatIsNoBeanLosesNothingEither() {
        BROKER.create(1, topic);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "once", "bug", "behind");
        try (Logs logs = new Logs();
                App app = start(ByHand.class)) {
            soon().until(() -> failedWrites(logs) >= 1);
            assertThat(BROKER.committed(topic, 0)).isOne();
            BROKER.create(1, deadLetters);
            soon().until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(deadLetters()).containsExactly("bug internal");
        assertThat(COUNTS).containsEntry("once", 2).containsEntry("behind", 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPauseOfTheApplicationsOutlastsTheBackOff(boolean wholeContainer) {
        BROKER.create(2, topic, deadLetters);
        TopicPartition partition = new TopicPartition(topic, 0);
        work = (value, delivery) -> {
            if (value.equals("limited") && delivery == 1) {
                throw limited(3_000);
            }
        };
        BROKER.send(topic, 0, "limited");
        try (App app = start(Single.class)) {
            soon().until(() -> REPORTED.size() == 1);
            awaitAnotherPoll();
            if (wholeContainer) {
                container(app).pause();
            } else {
                container(app).pausePartition(partition);
                soon().until(() -> container(app).isPartitionPaused(partition));
            }
            int deliveries = COUNTS.get("limited"); // 1, unless the machine is so busy that the delay is over
            soon().during(Duration.ofSeconds(4))
                    .failFast(() -> COUNTS.get("limited") > deliveries)
                    .until(() -> true);

            container(app).resume();
            container(app).resumePartition(partition);
            soon().until(() -> BROKER.committed(topic, 0) == 1);
        }
    }

    static class Acknowledging {
        @KafkaListener(topics = "${topic}")
        void listen(String value, Acknowledgment acknowledgment) {
            deliver(value);
            acknowledgment.acknowledge();
        }
    }

    static class AcknowledgingBatch {
        @KafkaListener(topics = "${topic}", batch = "true")
        void listen(List<String> values, Acknowledgment acknowledgment) {
            new Batch().listen(values);
            acknowledgment.acknowledge();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Acknowledging.class, AcknowledgingBatch.class})
    void anAcknowledgementThatComesTooLateMakesNoDeadLetter(Class<?> listener) {
        BROKER.create(1, topic, deadLetters);
        work = (value, delivery) -> {
            if (delivery == 1) {
                soon().until(() -> BROKER.members(topic) == 0);
            }
        };
        BROKER.send(topic, 0, "slow");
        try (App app = start(
                listener,
                "handled.kafka.max-attempts=1",
                "spring.kafka.listener.ack-mode=manual_immediate",
                "spring.kafka.consumer.max-poll-interval=3s",
                "spring.kafka.consumer.heartbeat-interval=200ms")) {
            soon().until(() -> BROKER.committed(topic, 0) == 1);
        }

        assertThat(deadLetters()).isEmpty();
    }

    static class ShortCommits {
        @Bean
        ContainerCustomizer<Object, Object, ConcurrentMessageListenerContainer<Object, Object>> commits() {
            return container -> container.getContainerProperties().setSyncCommitTimeout(Duration.ofSeconds(2));
        }
    }

    static Stream<Arguments> aCommitThatTimesOutMakesNoDeadLetter() {
        return Stream.of(
                arguments(Single.class, "record"),
                arguments(Batch.class, "batch"),
                arguments(Acknowledging.class, "manual_immediate"));
    }

    @ParameterizedTest
    @MethodSource
    void aCommitThatTimesOutMakesNoDeadLetter(Class<?> listener, String mode) {
        BROKER.create(1, topic, deadLetters);
        work = (value, delivery) -> {
            if (value.equals("first") && delivery == 1) {
                BROKER.shutDown();
            }
        };
        BROKER.send(topic, 0, "first");
        try (Logs logs = new Logs();
                App app = start(
                        listener,
                        ShortCommits.class,
                        "handled.kafka.max-attempts=1",
                        "spring.kafka.listener.ack-mode=" + mode)) {
            try {
                soon().until(() -> logs.lines().stream().anyMatch(line -> line.contains("committing offsets")));
            } finally {
                BROKER.startAgain();
            }
            BROKER.send(topic, 0, "second");
            soon().until(() -> BROKER.committed(topic, 0) == 2);
        }

        assertThat(deadLetters()).isEmpty();
        assertThat(REPORTED).isEmpty();
        // The group rebalances after the restart, which delivers an uncommitted record again.
        assertThat(COUNTS).containsOnlyKeys("first", "second");
    }

    static class Counting {
        @Bean
        ContainerCustomizer<Object, Object, ConcurrentMessageListenerContainer<Object, Object>> header() {
            return container -> container.getContainerProperties().setDeliveryAttemptHeader(true);
        }

        @KafkaListener(topics = "${topic}")
        void listen(String value, @Header(KafkaHeaders.DELIVERY_ATTEMPT) int attempt) {
            deliver(value + attempt);
            if (value.equals("a") && attempt < 3) {
                throw limited(1);
            }
        }
    }

    @Test
    void theHeaderCountsTheDeliveries() {
        BROKER.create(1, topic, deadLetters);
        work = (value, delivery) -> {};
        BROKER.send(topic, 0, "a", "b");
        try (App app = start(Counting.class)) {
            soon().until(() -> BROKER.committed(topic, 0) == 2);
        }

        assertThat(values()).containsExactly("a1", "a2", "a3", "b1");
    }

    static class OwnCommits {
        static final List<Long> CONFIRMED = new CopyOnWriteArrayList<>();
        static final List<Object> INTERCEPTED = new CopyOnWriteArrayList<>();

        @Bean
        ContainerCustomizer<Object, Object, ConcurrentMessageListenerContainer<Object, Object>> commits() {
            CONFIRMED.clear();
            INTERCEPTED.clear();
            return container -> {
                ContainerProperties properties = container.getContainerProperties();
                properties.setOffsetAndMetadataProvider((listener, offset) -> new OffsetAndMetadata(offset, "mine"));
                properties.setSyncCommits(false);
                properties.setCommitCallback(
                        (offsets, failure) -> offsets.values().forEach(each -> CONFIRMED.add(each.offset())));
                container.setRecordInterceptor((record, consumer) -> {
                    INTERCEPTED.add(record.value());
                    return record;
                });
                container.setBatchInterceptor((records, consumer) -> {
                    records.forEach(record -> INTERCEPTED.add(record.value()));
                    return records;
                });
            };
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aDeadLetteredOffsetIsCommittedAsTheContainerWould(boolean batch, boolean late) {
        BROKER.create(1, late ? new String[] {topic} : new String[] {topic, deadLetters});
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "bug");
        try (Logs logs = new Logs();
                App app = start(
                        batch ? AcknowledgingBatch.class : Acknowledging.class,
                        OwnCommits.class,
                        "spring.kafka.listener.ack-mode=manual_immediate")) {
            if (late) {
                soon().until(() -> failedWrites(logs) >= 1);
                BROKER.create(1, deadLetters);
            }
            await().atMost(Duration.ofMinutes(1)).until(() -> OwnCommits.CONFIRMED.contains(1L));
        }

        assertThat(BROKER.commit(topic, 0).orElseThrow().metadata()).isEqualTo("mine");
        assertThat(OwnCommits.INTERCEPTED).containsExactly("bug");
    }

    @Test
    void aSendThatFindsNoBrokerIsRedelivered() {
        BROKER.create(1, topic, deadLetters);
        var producers = new DefaultKafkaProducerFactory<>(
                Map.of("bootstrap.servers", URI.create(Stub.closedUrl()).getAuthority(), "max.block.ms", 50),
                new StringSerializer(),
                new StringSerializer());
        work = (value, delivery) -> {
            if (delivery == 1) {
                new KafkaTemplate<>(producers).send("shipments", value).join();
            }
        };
        BROKER.send(topic, 0, "a", "b");
        try (App app = start(Single.class)) {
            soon().until(() -> BROKER.committed(topic, 0) == 2);
        } finally {
            producers.destroy();
        }

        assertThat(values()).containsExactly("a", "a", "b", "b");
        assertThat(deadLetters()).isEmpty();
    }

    /** Fails as a schema registry's deserializers do, for the first three lookups. */
    public static class WithRegistry implements Deserializer<String> {
        static final AtomicInteger LOOKUPS = new AtomicInteger();

        @Override
        public String deserialize(String topic, byte[] data) {
            int lookup = LOOKUPS.incrementAndGet();
            if (lookup == 1) {
                throw new org.apache.kafka.common.errors.TimeoutException("Error retrieving schema");
            }
            if (lookup <= 3) {
                try (InputStream schema = URI.create(Stub.closedUrl()).toURL().openStream()) {
                    schema.readAllBytes();
                } catch (IOException unreachable) {
                    throw new SerializationException("Error retrieving schema", unreachable);
                }
            }
            return new String(data, StandardCharsets.UTF_8);
        }
    }

    static class RejectingNulls {
        @KafkaListener(topics = "${topic}", batch = "true")
        void listen(List<ConsumerRecord<String, String>> records) {
            for (ConsumerRecord<String, String> record : records) {
                if (record.value() == null) {
                    throw new BatchListenerFailedException("unreadable", record);
                }
                deliver(record.value());
            }
        }
    }

    static Stream<Arguments> anUnreachableSchemaRegistryIsWaitedFor() {
        return Stream.of(
                arguments(Single.class, false), arguments(Single.class, true), arguments(RejectingNulls.class, true));
    }

    @ParameterizedTest
    @MethodSource
    void anUnreachableSchemaRegistryIsWaitedFor(Class<?> listener, boolean wrapped) {
        BROKER.create(1, topic, deadLetters);
        WithRegistry.LOOKUPS.set(0);
        work = (value, delivery) -> {};
        BROKER.send(topic, 0, "a", "b");
        try (App app = start(
                listener,
                "spring.kafka.consumer.value-deserializer=" + (wrapped ? WRAPPER : WithRegistry.class.getName()),
                "spring.kafka.consumer.properties.spring.deserializer.value.delegate.class="
                        + WithRegistry.class.getName())) {
            soon().until(() -> BROKER.committed(topic, 0) == 2);
        }

        assertThat(deadLetters()).isEmpty();
        assertThat(values()).containsExactly("a", "b");
    }

    @Test
    void fromTheThirdServerErrorInARowThePartitionSlowsDown() {
        BROKER.create(1, topic, deadLetters);
        work = ListenerFixture::failByName;
        BROKER.send(topic, 0, "missing", "missing", "missing", "timeout", "timeout", "fine", "timeout", "bug");
        BROKER.send(topic, 0, "timeout", "timeout", "fine", "timeout", "fine");
        try (Logs logs = new Logs();
                App app =
                        start(Single.class, "handled.kafka.initial-back-off=500ms", "handled.kafka.max-back-off=1m")) {
            soon().until(() -> BROKER.committed(topic, 0) == 13);

            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("in a row"))
                    .satisfiesExactly(
                            line -> assertThat(line)
                                    .startsWith("WARN 3 records of " + topic + "-0")
                                    .contains("500 ms"),
                            line -> assertThat(line)
                                    .startsWith("WARN 4 records")
                                    .contains("1000 ms"));
        }
        List<Long> times = DELIVERED.stream().map(Delivery::nanos).toList();
        assertThat(times).hasSize(13);
        assertThat(times.get(9) - times.get(8)).isGreaterThanOrEqualTo(500_000_000L);
        assertThat(times.get(10) - times.get(9)).isGreaterThanOrEqualTo(1_000_000_000L);
    }

    @Test
    void unreadableRecordsDoNotSlowThePartitionDown() {
        BROKER.create(1, topic, deadLetters);
        BROKER.send(topic, 0, "no", "json", "at", "all");
        try (Logs logs = new Logs();
                App app = start(
                        Single.class,
                        "spring.kafka.consumer.value-deserializer=" + JSON,
                        "spring.kafka.consumer.properties.spring.json.value.default.type=java.util.HashMap")) {
            soon().until(() -> BROKER.committed(topic, 0) == 4);

            assertThat(logs.lines()).noneMatch(line -> line.contains("in a row"));
        }
    }

    private static String incompressible() {
        byte[] bytes = new byte[1_200_000];
        new Random(31).nextBytes(bytes);
        return Base64.getEncoder().encodeToString(bytes);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLargeRecordIsWrittenWhereTheTopicAllowsIt(boolean compressible) {
        Map<String, String> limit = compressible ? Map.of() : Map.of("max.message.bytes", "5000000");
        BROKER.create(topic, limit);
        BROKER.create(deadLetters, limit);
        work = (value, delivery) -> Assert.state(false, "bug");
        String large = compressible ? "x".repeat(2_000_000) : incompressible();
        BROKER.send(topic, 0, large);
        try (Logs logs = new Logs();
                App app = start(Single.class)) {
            soon().failFast(() -> failedWrites(logs) > 0).until(() -> BROKER.committed(topic, 0) == 1);
        }

        assertThat(BROKER.all(deadLetters))
                .map(letter -> letter.value().equals(large))
                .containsExactly(true);
    }

    @Test
    void otherwiseTheLogNamesTheSetting() {
        BROKER.create(topic, Map.of("max.message.bytes", "5000000"));
        BROKER.create(1, deadLetters);
        work = (value, delivery) -> Assert.state(false, "bug");
        BROKER.send(topic, 0, incompressible());
        try (Logs logs = new Logs();
                App app = start(Single.class)) {
            soon().until(() -> failedWrites(logs) > 0);

            assertThat(logs.lines())
                    .anyMatch(line -> line.contains("Raise max.message.bytes of the topic " + deadLetters))
                    .noneMatch(line -> line.contains("Create t"));
            assertThat(BROKER.committed(topic, 0)).isZero();
        }
    }

    @Test
    void aRecordThatIsGoneFromItsTopicStillGetsADeadLetter() {
        BROKER.create(1, topic, deadLetters);
        work = (value, delivery) -> {
            if (value.contains("bug")) {
                BROKER.removeBefore(topic, 1);
                throw new IllegalStateException();
            }
        };
        BROKER.send(topic, 0, "{ \"a\" : \"bug\" }", "{}");
        try (Logs logs = new Logs();
                App app = start(
                        Single.class,
                        "spring.kafka.consumer.value-deserializer=" + JSON,
                        "spring.kafka.consumer.properties.spring.json.value.default.type=java.util.HashMap")) {
            soon().failFast(() -> failedWrites(logs) > 0).until(() -> BROKER.committed(topic, 0) == 2);
        }

        assertThat(deadLetters()).containsExactly("{\"a\":\"bug\"} internal");
    }

    @Test
    void soDoesAnUnreadableOne() {
        BROKER.create(1, topic, deadLetters);
        work = (value, delivery) -> BROKER.removeBefore(topic, 2);
        BROKER.send(topic, 0, "{}", "no json", "{}");
        try (Logs logs = new Logs();
                App app = start(
                        Single.class,
                        "spring.kafka.consumer.value-deserializer=" + WRAPPER,
                        "spring.kafka.consumer.properties.spring.deserializer.value.delegate.class=" + JSON,
                        "spring.kafka.consumer.properties.spring.json.value.default.type=java.util.HashMap")) {
            soon().failFast(() -> failedWrites(logs) > 0).until(() -> BROKER.committed(topic, 0) == 3);
        }

        assertThat(deadLetters()).containsExactly("no json internal");
    }

    static class OutOfReach {
        @Bean
        static ShareKafkaListenerContainerFactory<String, String> shared() {
            return new ShareKafkaListenerContainerFactory<>(new DefaultShareConsumerFactory<>(
                    Map.of("bootstrap.servers", BROKER.address()),
                    StringDeserializer::new,
                    StringDeserializer::new,
                    true));
        }

        @KafkaListener(id = "sharing", topics = "${topic}", containerFactory = "shared", autoStartup = "false")
        void share(String value) {}

        @KafkaListener(id = "committing", topics = "${topic}", properties = "enable.auto.commit=true")
        void commit(String value) {}

        @KafkaListener(topics = "${topic}")
        CompletionStage<Void> later(String value) {
            return CompletableFuture.completedFuture(null);
        }
    }

    @Test
    void startUpWarnsOfListenersThatTheSettingCannotServe() {
        BROKER.create(1, topic);
        try (Logs logs = new Logs();
                App app = start(OutOfReach.class)) {
            assertThat(logs.lines())
                    .filteredOn(line -> line.startsWith("WARN handled.kafka.enabled"))
                    .satisfiesExactlyInAnyOrder(
                            line -> assertThat(line).contains("sharing", "share consumer"),
                            line -> assertThat(line).contains("committing", "enable.auto.commit"),
                            line -> assertThat(line).contains("OutOfReach.later", "CompletionStage"));
        }
    }

    /** The batch fails as a whole, so it finishes only if the policy waits. */
    @ParameterizedTest
    @CsvSource({"false, 14, 10s", "true, 4, 5m"})
    void theClientPolicyWaitsOnlyAsLongAsThePollAllows(boolean batch, int records, String interval) {
        BROKER.create(1, topic, deadLetters);
        BROKER.send(
                topic, 0, IntStream.range(0, records).mapToObj(i -> "whole" + i).toArray(String[]::new));
        List<String> stored = new CopyOnWriteArrayList<>();
        AtomicReference<RestClient> client = new AtomicReference<>();

        try (Stub service = new Stub()) {
            AtomicInteger calls = new AtomicInteger();
            service.handles(
                    call -> Stub.send(call, calls.incrementAndGet() % 2 == 1 ? 429 : 200, "", 0, "Retry-After: 1"));
            work = (value, delivery) -> {
                soon().until(() -> client.get() != null);
                client.get().get().uri(service.url()).retrieve().toBodilessEntity();
                stored.add(value);
            };
            try (App app = start(
                    batch ? Batch.class : Single.class,
                    "handled.clients.retry=true",
                    "spring.kafka.consumer.max-poll-interval=" + interval)) {
                client.set(app.bean(RestClient.Builder.class).build());
                soon().until(() -> BROKER.committed(topic, 0) == records || stored.size() > records);
            }
        }

        assertThat(stored).hasSize(records).doesNotHaveDuplicates();
        assertThat(ASSIGNMENTS).hasValueLessThan(2);
    }

    @ParameterizedTest
    @CsvSource({"2, ''", "9, paid upstream_failed"})
    void aConflictAfterACutOffCallIsRedeliveredForAWhile(int conflicts, String deadLetter) {
        BROKER.create(1, topic, deadLetters);
        BROKER.send(topic, 0, "paid");

        try (Stub service = new Stub()) {
            work = (value, delivery) -> {
                if (delivery == 1) {
                    service.drops();
                } else {
                    service.replies(delivery <= 1 + conflicts ? 409 : 200, "");
                }
                RestClient.create()
                        .post()
                        .uri(service.url())
                        .header("Idempotency-Key", value)
                        .retrieve()
                        .toBodilessEntity();
            };
            try (App app = start(Single.class, "handled.kafka.idempotent=true")) {
                soon().until(() -> BROKER.committed(topic, 0) == 1);
            }
        }

        assertThat(String.join(",", deadLetters())).isEqualTo(deadLetter);
    }
}
