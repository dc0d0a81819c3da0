package dev.handled.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.ListenerUtils;
import org.springframework.kafka.listener.MessageListenerContainer;

/** Commits offsets with the container's commit settings. */
final class OffsetCommits {

    private static final Log LOG = LogFactory.getLog("dev.handled.kafka");

    private OffsetCommits() {}

    /** Commits the offsets of the next records to read. A failure is only logged, since a later commit makes up for it. */
    static void commit(Map<TopicPartition, Long> next, Consumer<?, ?> consumer, MessageListenerContainer container) {
        if (next.isEmpty() || container.getGroupId() == null) {
            return;
        }
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        next.forEach((partition, offset) ->
                offsets.put(partition, ListenerUtils.createOffsetAndMetadata(container, offset)));
        try {
            try {
                commit(offsets, consumer, container.getContainerProperties());
            } catch (WakeupException meantForThePoll) {
                commit(offsets, consumer, container.getContainerProperties());
            }
        } catch (org.apache.kafka.common.KafkaException failure) {
            warn(offsets, failure);
        }
    }

    private static void commit(
            Map<TopicPartition, OffsetAndMetadata> offsets, Consumer<?, ?> consumer, ContainerProperties settings) {
        if (!settings.isSyncCommits()) {
            consumer.commitAsync(
                    offsets, Objects.requireNonNullElse(settings.getCommitCallback(), OffsetCommits::warn));
        } else if (settings.getSyncCommitTimeout() != null) {
            consumer.commitSync(offsets, settings.getSyncCommitTimeout());
        } else {
            consumer.commitSync(offsets);
        }
    }

    private static void warn(Map<TopicPartition, OffsetAndMetadata> offsets, @Nullable Exception failure) {
        if (failure != null) {
            LOG.warn("Could not commit " + offsets, failure);
        }
    }
}
