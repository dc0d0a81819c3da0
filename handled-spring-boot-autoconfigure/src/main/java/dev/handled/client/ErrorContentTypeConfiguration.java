package dev.handled.client;

import dev.handled.Result;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.restclient.RestClientCustomizer;
import org.springframework.boot.webclient.WebClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;

/**
 * Removes a malformed {@code Content-Type} from the error responses that Boot's client builders receive. Spring parses that
 * header while it creates its exception, and would throw one that has neither the status nor the retry delay.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.http.HttpStatusCode")
@ConditionalOnBooleanProperty(name = "handled.upstream.enabled", matchIfMissing = true)
final class ErrorContentTypeConfiguration {

    private static boolean needsRepair(HttpStatusCode status, Supplier<HttpHeaders> headers) {
        return status.isError()
                && Result.of(() -> Optional.ofNullable(headers.get().getContentType()))
                        .isErr();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.restclient.RestClientCustomizer")
    static class Blocking {

        @Bean
        @SuppressWarnings("removal")
        RestClientCustomizer handledRestClientContentTypes() {
            return builder -> builder.defaultStatusHandler(new Repairing());
        }

        /** An interceptor would make the client hold each request body in memory, and no other kind of handler can decline a response. */
        @SuppressWarnings("removal")
        private static final class Repairing implements org.springframework.web.client.ResponseErrorHandler {

            /** Leaves the response to the application's handlers and Spring's, unless its headers are immutable, as Jetty's are. */
            @Override
            public boolean hasError(ClientHttpResponse response) throws IOException {
                return needsRepair(response.getStatusCode(), response::getHeaders)
                        && Result.of(() -> Optional.ofNullable(
                                        new HttpHeaders(response.getHeaders()).remove(HttpHeaders.CONTENT_TYPE)))
                                .isErr();
            }

            @Override
            public void handleError(URI url, HttpMethod method, ClientHttpResponse response) throws IOException {
                HttpHeaders headers = HttpHeaders.copyOf(response.getHeaders());
                headers.remove(HttpHeaders.CONTENT_TYPE);
                HttpStatusCode status = response.getStatusCode();
                byte[] body = response.getBody().readAllBytes();
                throw status.is4xxClientError()
                        ? HttpClientErrorException.create(status, response.getStatusText(), headers, body, null)
                        : HttpServerErrorException.create(status, response.getStatusText(), headers, body, null);
            }
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.webclient.WebClientCustomizer")
    static class Reactive {

        @Bean
        WebClientCustomizer handledWebClientContentTypes() {
            return builder -> builder.filter((request, next) -> next.exchange(request)
                    .map(response -> needsRepair(
                                    response.statusCode(),
                                    () -> response.headers().asHttpHeaders())
                            ? response.mutate()
                                    .headers(headers -> headers.remove(HttpHeaders.CONTENT_TYPE))
                                    .build()
                            : response));
        }
    }
}
