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
 *
 * <p>The default key is the origin and the credentials: {@code Authorization}, cookies, and headers or query
 * parameters such as {@code X-Api-Key} or {@code access_token}. Most headers that end in {@code token} count too. A
 * parameter of such a name, or {@code key}, counts only if there is no {@code Authorization} or API key. Only a salted
 * hash is kept, for at most 10,000 keys. Declare a key if each request has a signature of its own.
 *
 * @since 0.2.0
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
