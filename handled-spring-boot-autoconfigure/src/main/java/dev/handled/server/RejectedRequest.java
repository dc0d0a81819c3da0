package dev.handled.server;

import dev.handled.http.ProblemExchange;
import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import io.micrometer.observation.Observation;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;

/** The parts of a rejected request that the server was able to parse. */
record RejectedRequest(
        String method,
        String url,
        String path,
        Optional<String> queryString,
        Function<String, @Nullable String> headers)
        implements ProblemExchange {

    /** The server's own address stands in for a {@code Host} header that was not read. */
    static RejectedRequest of(
            @Nullable String method,
            boolean secure,
            String server,
            @Nullable String target,
            Function<String, @Nullable String> headers) {
        String[] parts = (target != null ? target : "/").split("#", 2)[0].split("\\?", 2);
        return new RejectedRequest(
                method != null && method.matches("[A-Z]{1,20}") ? method : "?",
                (secure ? "https://" : "http://")
                        + Objects.requireNonNullElse(headers.apply(HttpHeaders.HOST), server)
                        + parts[0],
                parts[0],
                Optional.ofNullable(parts.length > 1 ? parts[1] : null),
                headers);
    }

    ProblemResponse answer(int status, ProblemRenderer renderer) {
        return renderer.respond(renderer.decide(HttpStatusCode.valueOf(status)), this);
    }

    @Override
    public Optional<String> route() {
        return Optional.empty();
    }

    @Override
    public Locale locale() {
        HttpHeaders accepted = new HttpHeaders();
        requestHeader(HttpHeaders.ACCEPT_LANGUAGE)
                .ifPresent(languages -> accepted.set(HttpHeaders.ACCEPT_LANGUAGE, languages));
        try {
            return accepted.getAcceptLanguageAsLocales().stream().findFirst().orElseGet(Locale::getDefault);
        } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
            return Locale.getDefault();
        }
    }

    @Override
    public Optional<String> requestHeader(String name) {
        return Optional.ofNullable(headers.apply(name));
    }

    @Override
    public Optional<String> responseHeader(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<? extends Observation.Context> observation() {
        return Optional.empty();
    }
}
