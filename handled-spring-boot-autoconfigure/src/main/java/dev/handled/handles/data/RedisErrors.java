package dev.handled.handles.data;

import dev.handled.internal.exception.Causes;
import dev.handled.internal.exception.Frames;
import dev.handled.internal.exception.Types;
import dev.handled.property.Problem;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What Lettuce and Jedis say inside Spring's one exception for all that goes wrong with a connection. */
final class RedisErrors {

    private static final Pattern REFUSED_PASSWORD =
            Pattern.compile("WRONGPASS|NOAUTH|ERR (invalid password|AUTH|Client sent AUTH)");

    private static final Predicate<Class<?>> CONNECTING = Types.extending(
            "io.lettuce.core.RedisConnectionException", "org.springframework.data.redis.connection.PoolException");

    private RedisErrors() {}

    static @Nullable Problem within(Throwable wrapper) {
        if (Causes.any(wrapper, RedisErrors::isRefusedPassword)) {
            return Failures.OUR_SETTINGS;
        }
        return Causes.any(
                        wrapper,
                        link -> CONNECTING.test(link.getClass())
                                || Frames.include(link, "redis.clients.jedis.util.Pool"))
                ? Failures.NO_CONNECTION
                : null;
    }

    private static boolean isRefusedPassword(Throwable link) {
        String type = link.getClass().getName();
        return (type.startsWith("io.lettuce.") || type.startsWith("redis.clients."))
                && REFUSED_PASSWORD.matcher(String.valueOf(link.getMessage())).lookingAt();
    }
}
