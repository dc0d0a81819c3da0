package dev.handled.client;

import dev.handled.Result;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpExchangeAdapterDecorator;
import org.springframework.web.service.invoker.HttpRequestValues;

/** Turns the response of a blocking client into the {@link Result} that the method declares. */
final class ResultAdapter extends HttpExchangeAdapterDecorator {

    private final ResultReader reader;

    ResultAdapter(HttpExchangeAdapter adapter, ResultReader reader) {
        super(adapter);
        this.reader = reader;
    }

    @Override
    @SuppressWarnings("unchecked") // T is the Result
    public <T> @Nullable T exchangeForBody(HttpRequestValues request, ParameterizedTypeReference<T> bodyType) {
        ResultReader.Types types = reader.typesOf(bodyType.getType());
        if (types == null) {
            return super.exchangeForBody(request, bodyType);
        }
        try {
            if (types.isEntity()) {
                return (T) Result.ok(
                        types.isVoid()
                                ? exchangeForBodilessEntity(request)
                                : exchangeForEntity(request, types.value()));
            }
            if (types.isVoid()) {
                exchange(request);
                return (T) ResultReader.ok(null);
            }
            return (T) ResultReader.ok(super.exchangeForBody(request, types.value()));
        } catch (RuntimeException failure) {
            return (T) reader.errOf(failure, types).orElseThrow(() -> failure);
        }
    }
}
