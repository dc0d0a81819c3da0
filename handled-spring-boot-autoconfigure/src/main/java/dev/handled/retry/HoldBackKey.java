package dev.handled.retry;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpRequest;

/**
 * Says which calls share a rate limit. Declare one as a bean where the origin and the credentials do not tell:
 *
 * <pre>{@code
 * @Bean
 * HoldBackKey perTenant() {
 *     return request -> request.getURI().getHost() + request.getHeaders().getFirst("X-Tenant");
 * }
 * }</pre>
 */
@FunctionalInterface
public interface HoldBackKey {

    /**
     * Returns the key, of which only a hash is kept. It is given the request as it is about to be sent, perhaps on an event
     * loop, so it must not block. Null stands for the default key.
     */
    @Nullable
    String of(HttpRequest request);
}
