package dev.handled.bench;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;

/** Compares a Kafka listener that succeeds, with {@code handled.kafka.enabled} and without the starter. */
public final class Listeners {

    private static final int RECORDS = 300_000;
    private static final int WARM_UP_PAIRS = 3;
    private static final int PAIRS = 12;

    private Listeners() {}

    @EnableAutoConfiguration
    static class Counting {
        final CountDownLatch left = new CountDownLatch(RECORDS);
        volatile long first;
        volatile long last;

        @KafkaListener(topics = "orders")
        void listen(String value) {
            if (left.getCount() == RECORDS) {
                first = System.nanoTime();
            } else if (left.getCount() == 1) {
                last = System.nanoTime();
            }
            left.countDown();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // closing the producer waits for its sends
    public static void main(String[] args) throws InterruptedException {
        LoggingSystem.get(Listeners.class.getClassLoader()).setLogLevel(null, LogLevel.ERROR);
        EmbeddedKafkaKraftBroker broker = new EmbeddedKafkaKraftBroker(1, 1, "orders");
        broker.afterPropertiesSet();
        try (KafkaProducer<String, String> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.getBrokersAsString()),
                new StringSerializer(),
                new StringSerializer())) {
            for (int i = 0; i < RECORDS; i++) {
                producer.send(new ProducerRecord<>("orders", "order " + i));
            }
        }
        Samples ratios = new Samples();
        Samples rates = new Samples();
        for (int pair = -WARM_UP_PAIRS; pair < PAIRS; pair++) {
            boolean oursFirst = pair % 2 == 0;
            double first = rate(oursFirst, broker);
            double second = rate(!oursFirst, broker);
            if (pair >= 0) {
                ratios.add(oursFirst ? first / second : second / first);
                rates.add(oursFirst ? first : second);
            }
        }
        System.out.printf(
                "a listener that succeeds: ratio %s, ours %s records/s%n", ratios.meanRatio(), rates.summary("%.0f"));
        broker.destroy();
    }

    private static double rate(boolean starter, EmbeddedKafkaKraftBroker broker) throws InterruptedException {
        try (ConfigurableApplicationContext context = SpringApplication.run(
                Counting.class,
                "--handled.enabled=" + starter,
                "--handled.kafka.enabled=true",
                "--error.handling.enabled=false",
                "--spring.main.web-application-type=none",
                "--spring.main.banner-mode=off",
                "--logging.level.root=error",
                "--spring.kafka.bootstrap-servers=" + broker.getBrokersAsString(),
                "--spring.kafka.consumer.group-id=" + UUID.randomUUID(),
                "--spring.kafka.consumer.auto-offset-reset=earliest")) {
            Counting listener = context.getBean(Counting.class);
            listener.left.await();
            return RECORDS * 1e9 / (double) (listener.last - listener.first);
        }
    }
}
