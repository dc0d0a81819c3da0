package dev.handled.retry;

import java.time.Duration;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.support.KafkaUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Limits the delays on the thread of a Kafka consumer, where the starter's error handler can pause the partition instead. Delays
 * that add up to {@code max.poll.interval.ms} would cost the consumer its commit, so it would process the same records for ever.
 */
final class ListenerDelayLimits {

    private static final Duration ALLOWANCE = Duration.ofSeconds(2);
    private static final Duration PERIOD = Duration.ofSeconds(30);

    private static final ThreadLocal<Allowance> ALLOWANCES = ThreadLocal.withInitial(Allowance::new);

    private ListenerDelayLimits() {}

    /** Returns the supplier of the current thread's limit. */
    static Supplier<DelayLimit> in(BeanFactory beans) {
        // Without the starter's handler, a failed call may cost the record, so waiting is the lesser harm.
        Supplier<Boolean> redelivers = SingletonSupplier.of(() -> beans.containsBean("handledKafkaErrorHandler")
                && Kafka.isHandler(beans.getBean("handledKafkaErrorHandler")));
        return () -> redelivers.get() && Kafka.isConsumerThread() ? ALLOWANCES.get() : DelayLimit.NONE;
    }

    private static final class Allowance implements DelayLimit {

        private long renewedNanos = System.nanoTime();
        private Duration left = ALLOWANCE;

        @Override
        public synchronized boolean tryWait(Duration delay) {
            if (System.nanoTime() - renewedNanos > PERIOD.toNanos()) {
                renewedNanos = System.nanoTime();
                left = ALLOWANCE;
            }
            if (delay.compareTo(left) > 0) {
                return false;
            }
            left = left.minus(delay);
            return true;
        }
    }

    /** Loaded only where Spring Kafka is present. */
    private static final class Kafka {

        static boolean isHandler(Object bean) {
            return bean instanceof CommonErrorHandler; // the bean is null beside a Kafka transaction manager
        }

        static boolean isConsumerThread() {
            return KafkaUtils.getConsumerGroupId() != null;
        }
    }
}
