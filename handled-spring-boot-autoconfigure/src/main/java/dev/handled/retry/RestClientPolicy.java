package dev.handled.retry;

import dev.handled.internal.exception.PrivateFields;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;

/**
 * Adds a {@link ClientPolicy} to a RestClient, and so to the HTTP interfaces on top of it:
 *
 * <pre>{@code
 * RestClient client = RestClient.builder().apply(RestClientPolicy.of(policy)).build();
 * }</pre>
 *
 * @since 0.2.0
 */
public final class RestClientPolicy {

    private static final boolean APACHE = ClassUtils.isPresent(
            "org.apache.hc.client5.http.HttpResponseException", RestClientPolicy.class.getClassLoader());

    private RestClientPolicy() {}

    /**
     * Returns the argument for the builder's {@code apply}. Like any interceptor, it makes the client hold each request body
     * in memory. An Apache client that you pass to the builder needs its own retries disabled.
     */
    public static Consumer<RestClient.Builder> of(ClientPolicy policy) {
        Assert.notNull(policy, "'policy' must not be null");
        return of(policy, status -> false);
    }

    static Consumer<RestClient.Builder> of(ClientPolicy policy, IntPredicate retriedByCaller) {
        return builder -> {
            builder.requestInterceptors(others -> {
                others.removeIf(ClientPolicyInterceptor.class::isInstance);
                others.add(0, new ClientPolicyInterceptor(policy, retriedByCaller, null));
            });
            if (APACHE && PrivateFields.isNull(builder, "requestFactory")) {
                builder.requestFactory(ApacheRetryStrategy.defaultFactory());
            }
        };
    }
}
