package dev.handled.client;

import dev.handled.Result;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;
import org.springframework.web.service.invoker.ReactorHttpExchangeAdapterDecorator;
import reactor.core.publisher.Mono;

/** Turns the response of a WebClient into the {@link Result} that the method declares. Spring blocks on it where the method has no {@code Mono}. */
final class ReactiveResultAdapter extends ReactorHttpExchangeAdapterDecorator {

    private final ResultReader reader;

    private ReactiveResultAdapter(HttpExchangeAdapter adapter, ResultReader reader) {
        super(adapter);
        this.reader = reader;
    }

    /** A factory, so that callers do not load this class where Reactor is absent. */
    static HttpExchangeAdapter around(HttpExchangeAdapter adapter, ResultReader reader) {
        return new ReactiveResultAdapter(adapter, reader);
    }

    @Override
    @SuppressWarnings("unchecked") // T is the Result
    public <T> Mono<T> exchangeForBodyMono(HttpRequestValues request, ParameterizedTypeReference<T> bodyType) {
        ResultReader.Types types = reader.typesOf(bodyType.getType());
        if (types == null) {
            return super.exchangeForBodyMono(request, bodyType);
        }
        Mono<?> body;
        if (types.isEntity()) {
            body = types.isVoid()
                    ? exchangeForBodilessEntityMono(request)
                    : exchangeForEntityMono(request, types.value());
        } else {
            body = types.isVoid() ? exchangeForMono(request) : super.exchangeForBodyMono(request, types.value());
        }
        return (Mono<T>) body.<Object>map(Result::ok)
                .defaultIfEmpty(ResultReader.ok(null))
                .onErrorResume(
                        failure -> reader.errOf(failure, types).map(Mono::just).orElseGet(() -> Mono.error(failure)));
    }
}
