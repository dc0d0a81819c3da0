package dev.handled.webmvc;

import dev.handled.Result;
import dev.handled.http.HttpFailures;
import dev.handled.http.ResultTypes;
import dev.handled.outcome.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Writes an {@code Ok} as its value, and answers an {@code Err} without throwing it. */
final class ResultReturnValueHandler implements HandlerMethodReturnValueHandler {

    private final HandlerMethodReturnValueHandlerComposite springs = new HandlerMethodReturnValueHandlerComposite();
    private final Supplier<ProblemWriter> writer;

    private ResultReturnValueHandler(List<HandlerMethodReturnValueHandler> springs, Supplier<ProblemWriter> writer) {
        this.springs.addHandlers(springs);
        this.writer = writer;
    }

    /** A custom handler ranks after {@code @ResponseBody}, which would serialise the error, so this one is put first. */
    static void install(Object bean, Supplier<ProblemWriter> writer) {
        if (bean instanceof RequestMappingHandlerAdapter adapter && adapter.getReturnValueHandlers() != null) {
            adapter.setReturnValueHandlers(aheadOf(adapter.getReturnValueHandlers(), writer));
        } else if (bean instanceof ExceptionHandlerExceptionResolver advices
                && advices.getReturnValueHandlers() != null) {
            advices.setReturnValueHandlers(
                    aheadOf(advices.getReturnValueHandlers().getHandlers(), writer));
        } else if (bean instanceof HandlerExceptionResolverComposite composite) {
            composite.getExceptionResolvers().forEach(resolver -> install(resolver, writer));
        }
    }

    private static List<HandlerMethodReturnValueHandler> aheadOf(
            List<HandlerMethodReturnValueHandler> springs, Supplier<ProblemWriter> writer) {
        return Stream.concat(
                        Stream.of(new ResultReturnValueHandler(springs, SingletonSupplier.of(writer))),
                        springs.stream())
                .toList();
    }

    @Override
    public boolean supportsReturnType(MethodParameter returnType) {
        Class<?> type = returnType.getParameterType();
        return Result.class.isAssignableFrom(type) || type == ResponseEntity.class;
    }

    @Override
    public void handleReturnValue(
            @Nullable Object returned,
            MethodParameter returnType,
            ModelAndViewContainer container,
            NativeWebRequest webRequest)
            throws Exception {
        Object result = returned instanceof ResponseEntity<?> entity ? entity.getBody() : returned;
        if (!(result instanceof Result)) {
            springs.handleReturnValue(returned, returnType, container, webRequest);
            return;
        }
        if (result instanceof Result.Err<?, ?> failed) {
            answer(failed, webRequest);
            container.setRequestHandled(true);
            return;
        }
        Object value = ((Result.Ok<?, ?>) result).value();
        ResolvableType declared = ResolvableType.forType(
                returnType.getGenericParameterType(), ResolvableType.forClass(returnType.getContainingClass()));
        ResolvableType type;
        if (returned instanceof ResponseEntity<?> entity) {
            value = new ResponseEntity<>(value, entity.getHeaders(), entity.getStatusCode());
            type = ResolvableType.forClassWithGenerics(
                    ResponseEntity.class, ResultTypes.valueType(declared.getGeneric()));
        } else {
            type = ResultTypes.valueType(declared);
        }
        springs.handleReturnValue(value, ResultTypes.retyped(returnType, type, value), container, webRequest);
    }

    private void answer(Result.Err<?, ?> failed, NativeWebRequest webRequest) throws IOException {
        HttpServletRequest request = Objects.requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
        HttpServletResponse response = Objects.requireNonNull(webRequest.getNativeResponse(HttpServletResponse.class));
        if (request.getDispatcherType() == DispatcherType.INCLUDE) {
            failed.orElseThrow(); // only the including request can set a status
        }
        Outcome outcome = writer.get().decide(failed.error());
        Optional<RuntimeException> denial = HttpFailures.forSecurity(outcome);
        if (denial.isPresent()) {
            throw denial.get(); // Spring Security hears of it in no other way
        }
        writer.get().answer(outcome, request, response);
    }
}
