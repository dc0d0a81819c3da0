package dev.handled.retry;

import dev.handled.HandleRegistry;
import dev.handled.outcome.Outcome;
import dev.handled.testing.App;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.WebClient;

/** Boot's clients, on each library that they can use. */
public enum Caller {
    REST_ON_APACHE("http-components"),
    REST_ON_JDK("jdk"),
    REST_ON_JETTY("jetty"),
    REST_ON_REACTOR("reactor"),
    WEB_ON_REACTOR("reactor"),
    WEB_ON_APACHE("http-components"),
    WEB_ON_JDK("jdk"),
    WEB_ON_JETTY("jetty");

    private final String library;

    Caller(String library) {
        this.library = library;
    }

    /** One client, to which the application adds the credentials of each call last. */
    public record Client(App app, RestClient rest, WebClient web) implements AutoCloseable {

        /** Each pair is a header, or an attribute. */
        public String call(String method, String url, Object... pairs) {
            Map<String, Object> attributes = new HashMap<>();
            HttpHeaders headers = new HttpHeaders();
            for (int i = 0; i < pairs.length; i += 2) {
                attributes.put((String) pairs[i], pairs[i + 1]);
                if (pairs[i].equals("Idempotency-Key")) {
                    headers.add((String) pairs[i], (String) pairs[i + 1]);
                }
            }
            Map<String, String> body = method.equals("GET") ? null : Map.of("sku", "a");
            if (web == null) {
                RestClient.RequestBodySpec request = rest.method(HttpMethod.valueOf(method))
                        .uri(url)
                        .headers(all -> all.addAll(headers))
                        .attributes(all -> all.putAll(attributes));
                return (body != null
                                ? request.contentType(MediaType.APPLICATION_JSON)
                                        .body(body)
                                : request)
                        .retrieve()
                        .body(String.class);
            }
            WebClient.RequestBodySpec request = web.method(HttpMethod.valueOf(method))
                    .uri(url)
                    .headers(all -> all.addAll(headers))
                    .attributes(all -> all.putAll(attributes));
            return (body != null ? request.bodyValue(body) : request)
                    .retrieve()
                    .bodyToMono(String.class)
                    .block((Duration) attributes.getOrDefault("patience", Duration.ofMinutes(1)));
        }

        Outcome outcome(Throwable failure) {
            return Outcome.of(app.bean(HandleRegistry.class), failure);
        }

        @Override
        public void close() {
            app.close();
        }
    }

    public Client start(Object... parts) {
        App app = App.start(
                null,
                Stream.concat(
                                Stream.of(
                                        "handled.retry.initial-back-off=1ms",
                                        "spring.http.clients.imperative.factory=" + library,
                                        "spring.http.clients.reactive.connector=" + library),
                                Arrays.stream(parts))
                        .toArray());
        if (name().startsWith("REST")) {
            return new Client(
                    app,
                    app.bean(RestClient.Builder.class)
                            .requestInterceptor((request, body, execution) -> {
                                beforeAttempt(request.getAttributes());
                                request.getHeaders()
                                        .add(
                                                "Authorization",
                                                "Bearer "
                                                        + request.getAttributes()
                                                                .getOrDefault("user", "ann"));
                                return execution.execute(request, body);
                            })
                            .build(),
                    null);
        }
        return new Client(
                app,
                null,
                app.bean(WebClient.Builder.class)
                        .filter((request, next) -> {
                            beforeAttempt(request.attributes());
                            return next.exchange(ClientRequest.from(request)
                                    .header(
                                            "Authorization",
                                            "Bearer "
                                                    + request.attribute("user").orElse("ann"))
                                    .build());
                        })
                        .build());
    }

    private static void beforeAttempt(Map<String, Object> attributes) {
        if (attributes.get("beforeAttempt") instanceof Runnable step) {
            step.run();
        }
    }
}
