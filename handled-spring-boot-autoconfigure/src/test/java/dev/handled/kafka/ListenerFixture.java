package dev.handled.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.handled.HandledException;
import dev.handled.outcome.FailureListener;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.ConsumerSeekAware;

/** A broker, a topic for each test, and listeners that note their deliveries. */
abstract class ListenerFixture {

    static Broker BROKER;

    @BeforeAll
    static void startBroker() {
        BROKER = new Broker();
    }

    @AfterAll
    static void stopBroker() {
        BROKER.close();
    }

    private static final AtomicInteger TOPICS = new AtomicInteger();

    record Delivery(String value, long nanos) {}

    static final Queue<Delivery> DELIVERED = new ConcurrentLinkedQueue<>();
    static final Map<String, Integer> COUNTS = new ConcurrentHashMap<>();
    static final List<String> REPORTED = new CopyOnWriteArrayList<>();
    static final AtomicInteger ASSIGNMENTS = new AtomicInteger();

    /** Gets a value, and how often it has been delivered. */
    static volatile BiConsumer<String, Integer> work;

    final String topic = "orders" + TOPICS.incrementAndGet();
    final String deadLetters = topic + "-dlt";

    static void deliver(String value) {
        DELIVERED.add(new Delivery(value, System.nanoTime()));
        work.accept(value, COUNTS.merge(value, 1, Integer::sum));
    }

    static class Single implements ConsumerSeekAware {
        @KafkaListener(topics = "${topic}")
        void listen(ConsumerRecord<String, Object> record) {
            deliver(record.value().toString());
        }

        @Override
        public void onPartitionsAssigned(Map<TopicPartition, Long> partitions, ConsumerSeekCallback callback) {
            ASSIGNMENTS.incrementAndGet();
        }
    }

    static class Batch {
        @KafkaListener(topics = "${topic}", batch = "true")
        void listen(List<String> values) {
            for (int i = 0; i < values.size(); i++) {
                try {
                    deliver(values.get(i));
                } catch (RuntimeException failure) {
                    throw values.get(i).startsWith("whole")
                            ? failure
                            : new BatchListenerFailedException("failed", failure, i);
                }
            }
        }
    }

    static class Reports {
        @Bean
        FailureListener reports() {
            return (outcome, errorId) -> REPORTED.add(outcome.code());
        }
    }

    @BeforeEach
    void reset() {
        Stream.of(DELIVERED, REPORTED).forEach(Collection::clear);
        COUNTS.clear();
        ASSIGNMENTS.set(0);
    }

    App start(Object... parts) {
        return App.start(
                null,
                Stream.concat(
                                Stream.of(
                                        App.With.KAFKA,
                                        Reports.class,
                                        "topic=" + topic,
                                        "handled.kafka.enabled=true",
                                        "handled.kafka.initial-back-off=10ms",
                                        "handled.kafka.max-back-off=100ms",
                                        "spring.kafka.bootstrap-servers=" + BROKER.address(),
                                        "spring.kafka.consumer.group-id=" + topic,
                                        "spring.kafka.consumer.auto-offset-reset=earliest",
                                        "spring.kafka.consumer.fetch-max-wait=20ms",
                                        "spring.kafka.listener.poll-timeout=100ms"),
                                Stream.of(parts))
                        .toArray());
    }

    static ConditionFactory soon() {
        return await().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(200));
    }

    static RuntimeException limited(long millis) {
        return new HandledException("secret", null, RateLimit.after(Duration.ofMillis(millis)));
    }

    /** A value names the failure that it meets. */
    static void failByName(String value, int delivery) {
        switch (value.replace("whole-", "")) {
            case "once" -> {
                if (delivery == 1) {
                    throw limited(50);
                }
            }
            case "down" -> throw new RejectedExecutionException("secret");
            case "long" -> throw limited(Duration.ofDays(1).toMillis());
            case "timeout" -> throw new CompletionException(new TimeoutException("secret"));
            case "missing" -> throw Problem.of(ErrorKind.NOT_FOUND).toException();
            case "bug" -> throw new IllegalStateException("secret");
            default -> {}
        }
    }

    static List<String> values() {
        return DELIVERED.stream().map(Delivery::value).toList();
    }

    List<String> deadLetters() {
        return BROKER.all(deadLetters).stream()
                .map(letter -> {
                    assertThat(letter.headers())
                            .noneMatch(header -> new String(header.value(), StandardCharsets.UTF_8)
                                    .matches("(?s).*(secret|Exception).*"));
                    Function<String, String> header =
                            name -> new String(letter.headers().lastHeader(name).value(), StandardCharsets.UTF_8);
                    assertThat(letter.headers().lastHeader("handled-error-id") != null)
                            .isEqualTo(header.apply("handled-status").startsWith("5"));
                    return letter.value() + " " + header.apply("handled-code");
                })
                .toList();
    }
}
