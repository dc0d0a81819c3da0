package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.exception.PrivateFields;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.accept.InvalidApiVersionException;
import org.springframework.web.accept.MissingApiVersionException;

/**
 * Maps a missing or invalid API version to a violation that names the expected header or parameter. Spring's
 * {@code ApiVersionStrategy} does not expose that name, so it is read by reflection.
 */
final class ApiVersionErrors implements Handle<Problem> {

    private record Place(Violation.In in, String name) {}

    private static final Place UNKNOWN = new Place(Violation.In.PARAMETER, "version");

    private final Supplier<List<Place>> places;

    private final ViolationLocator inputs;

    ApiVersionErrors(BeanFactory beans, ViolationLocator inputs) {
        this.inputs = inputs;
        this.places = SingletonSupplier.of(() -> Stream.of("mvcApiVersionStrategy", "webFluxApiVersionStrategy")
                .filter(beans::containsBean)
                .flatMap(
                        name -> PrivateFields.read(beans.getBean(name), "versionResolvers") instanceof List<?> resolvers
                                ? resolvers.stream()
                                : Stream.empty())
                .map(ApiVersionErrors::placeOf)
                .toList());
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        boolean missing = error instanceof MissingApiVersionException;
        if (!(missing || error instanceof InvalidApiVersionException) || !ExceptionOrigins.isFramework(error)) {
            return Optional.empty();
        }
        Place place = Stream.concat(
                        places.get().stream().filter(each -> !missing && isSent(each)), places.get().stream())
                .findFirst()
                .orElse(UNKNOWN);
        Violation fault = inputs.texts()
                .violation(
                        place.in(), place.name(), missing ? InputText.VERSION_REQUIRED : InputText.VERSION_UNSUPPORTED);
        // Clients match these two errors on the default code of status 400.
        return Optional.of(InvalidInput.of(fault).code("bad_request"));
    }

    private static Place placeOf(Object resolver) {
        if (PrivateFields.read(resolver, "headerName") instanceof String header) {
            return new Place(Violation.In.HEADER, header);
        }
        if (PrivateFields.read(resolver, "queryParamName") instanceof String parameter) {
            return new Place(Violation.In.PARAMETER, parameter);
        }
        return PrivateFields.read(resolver, "compatibleMediaType") != null
                ? new Place(Violation.In.HEADER, HttpHeaders.ACCEPT)
                : UNKNOWN;
    }

    private static boolean isSent(Place place) {
        FailedRequest request = FailedRequestHolder.request();
        return request != null
                && (place.in() == Violation.In.HEADER
                        ? request.requestHeader(place.name()).isPresent()
                        : request.query().containsKey(place.name()));
    }
}
