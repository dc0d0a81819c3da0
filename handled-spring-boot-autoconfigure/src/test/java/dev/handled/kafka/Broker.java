package dev.handled.kafka;

import dev.handled.Result;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;

/** An embedded broker that creates no topic by itself, and plain clients for it. */
final class Broker implements AutoCloseable {

    private final EmbeddedKafkaKraftBroker broker = new EmbeddedKafkaKraftBroker(1, 1);
    private final KafkaProducer<byte[], byte[]> producer;

    Broker() {
        broker.brokerProperties(Map.of(
                "auto.create.topics.enable",
                "false",
                "transaction.state.log.replication.factor",
                "1",
                "transaction.state.log.min.isr",
                "1",
                "transaction.state.log.num.partitions",
                "1"));
        broker.afterPropertiesSet();
        producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        address(),
                        "max.request.size",
                        10_000_000,
                        "compression.type",
                        "gzip",
                        // A new partition may refuse the first batch and accept the second, which leaves the first out
                        // of sequence.
                        "max.in.flight.requests.per.connection",
                        1),
                new ByteArraySerializer(),
                new ByteArraySerializer());
    }

    String address() {
        return broker.getBrokersAsString();
    }

    void create(int partitions, String... topics) {
        broker.addTopics(Stream.of(topics)
                .map(topic -> new NewTopic(topic, partitions, (short) 1))
                .toArray(NewTopic[]::new));
    }

    void create(String topic, Map<String, String> settings) {
        broker.addTopics(new NewTopic(topic, 1, (short) 1).configs(settings));
    }

    void shutDown() {
        broker.getCluster().brokers().get(0).shutdown();
    }

    void startAgain() {
        broker.getCluster().brokers().get(0).startup();
    }

    int members(String group) {
        return broker.doWithAdminFunction(admin -> Result.of(
                        () -> admin.describeConsumerGroups(List.of(group)).all().get())
                .orElseThrow()
                .get(group)
                .members()
                .size());
    }

    /** Removes the records before the offset, as compaction or retention would. */
    void removeBefore(String topic, long offset) {
        broker.doWithAdminFunction(admin -> Result.of(() -> admin.deleteRecords(
                                Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(offset)))
                        .all()
                        .get())
                .orElseThrow());
    }

    void send(String topic, int partition, String... values) {
        List<Future<?>> sent = new ArrayList<>();
        for (String value : values) {
            sent.add(producer.send(
                    new ProducerRecord<>(topic, partition, null, value.getBytes(StandardCharsets.UTF_8))));
        }
        producer.flush();
        sent.forEach(each -> Result.of(each::get).orElseThrow());
    }

    private KafkaConsumer<String, String> consumer(String group) {
        return new KafkaConsumer<>(
                Map.of(
                        "bootstrap.servers",
                        address(),
                        "group.id",
                        group,
                        "enable.auto.commit",
                        false,
                        "fetch.max.wait.ms",
                        20),
                new StringDeserializer(),
                new StringDeserializer());
    }

    List<ConsumerRecord<String, String>> all(String topic) {
        try (KafkaConsumer<String, String> consumer = consumer("reader")) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(each -> new TopicPartition(topic, each.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            List<ConsumerRecord<String, String>> records = new ArrayList<>();
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100)).forEach(records::add);
            }
            return records;
        }
    }

    long committed(String topic, int partition) {
        return commit(topic, partition).map(OffsetAndMetadata::offset).orElse(0L);
    }

    /** The group has the topic's name. */
    Optional<OffsetAndMetadata> commit(String topic, int partition) {
        try (KafkaConsumer<String, String> consumer = consumer(topic)) {
            TopicPartition key = new TopicPartition(topic, partition);
            return Optional.ofNullable(consumer.committed(Set.of(key)).get(key));
        }
    }

    @Override
    public void close() {
        producer.close();
        broker.destroy();
    }
}
