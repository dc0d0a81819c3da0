package dev.handled.webmvc;

import dev.handled.Result;
import dev.handled.http.HttpFailures;
import dev.handled.http.ResultTypes;
import dev.handled.internal.adapter.ReturnedValue;
import dev.handled.outcome.Outcome;
import dev.handled.property.Problem;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.method.support.AsyncHandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Writes an {@code Ok} as its value, and responds to an {@code Err} or a {@code Problem} without throwing it.
 *
 * <p>Spring selects a handler by the value's class, which does not tell what an entity holds. Only an asynchronous
 * handler sees the value itself, and it takes precedence when it accepts. So this handler declares itself asynchronous,
 * and never touches a response that holds no result.
 */
final class ResultReturnValueHandler implements AsyncHandlerMethodReturnValueHandler {

    private final Predicate<Class<?>> types;
    private final Function<NativeWebRequest, @Nullable List<HandlerMethodReturnValueHandler>> others;
    private final Supplier<ProblemWriter> writer;

    /** The other handlers are looked up each time, because the application may change them later. */
    private ResultReturnValueHandler(
            Predicate<Class<?>> types,
            Function<NativeWebRequest, @Nullable List<HandlerMethodReturnValueHandler>> others,
            Supplier<ProblemWriter> writer) {
        this.types = types;
        this.others = others;
        this.writer = SingletonSupplier.of(writer);
    }

    /** For the context of a second dispatcher, which gets the starter's configurer but not its post-processor. */
    static HandlerMethodReturnValueHandler forChildContext(Supplier<ProblemWriter> writer) {
        return new ResultReturnValueHandler(
                type -> isBare(type) || isHolder(type),
                request -> request.getAttribute(
                                        DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE,
                                        RequestAttributes.SCOPE_REQUEST)
                                instanceof BeanFactory context
                        ? context.getBean("requestMappingHandlerAdapter", RequestMappingHandlerAdapter.class)
                                .getReturnValueHandlers()
                        : null,
                writer);
    }

    private static boolean isHolder(Class<?> type) {
        return HttpEntity.class.isAssignableFrom(type) || type == Optional.class;
    }

    private static boolean isBare(Class<?> type) {
        return Result.class.isAssignableFrom(type) || type == Problem.class;
    }

    static void install(Object bean, Supplier<ProblemWriter> writer) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            join(adapter::getReturnValueHandlers, adapter::setReturnValueHandlers, writer);
        } else if (bean instanceof ExceptionHandlerExceptionResolver advices) {
            join(
                    () -> advices.getReturnValueHandlers() != null
                            ? advices.getReturnValueHandlers().getHandlers()
                            : null,
                    advices::setReturnValueHandlers,
                    writer);
        } else if (bean instanceof HandlerExceptionResolverComposite composite) {
            composite.getExceptionResolvers().forEach(resolver -> install(resolver, writer));
        }
    }

    /** The handler for bare results comes first, so that it still works where the application wraps every handler. */
    private static void join(
            Supplier<@Nullable List<HandlerMethodReturnValueHandler>> get,
            Consumer<List<HandlerMethodReturnValueHandler>> set,
            Supplier<ProblemWriter> writer) {
        List<HandlerMethodReturnValueHandler> present = get.get();
        if (present != null) {
            List<HandlerMethodReturnValueHandler> all = new ArrayList<>(present);
            all.removeIf(
                    handler -> handler instanceof ResultReturnValueHandler || handler instanceof ProblemEntity.Handler);
            all.add(0, new ProblemEntity.Handler());
            all.add(0, new ResultReturnValueHandler(ResultReturnValueHandler::isBare, request -> get.get(), writer));
            all.add(new ResultReturnValueHandler(ResultReturnValueHandler::isHolder, request -> get.get(), writer));
            set.accept(all);
        }
    }

    @Override
    public boolean isAsyncReturnValue(@Nullable Object returned, MethodParameter returnType) {
        return ReturnedValue.isResultOrProblem(returned) && supportsReturnType(returnType);
    }

    @Override
    public boolean supportsReturnType(MethodParameter returnType) {
        return types.test(returnType.getParameterType());
    }

    @Override
    public void handleReturnValue(
            @Nullable Object returned,
            MethodParameter returnType,
            ModelAndViewContainer container,
            NativeWebRequest webRequest)
            throws Exception {

        Object result = ReturnedValue.body(returned);
        Object error = ReturnedValue.errorIn(returned);
        if (error != null) {
            respond(error, webRequest);
            container.setRequestHandled(true);
            return;
        }
        ResolvableType declared = ResolvableType.forType(
                returnType.getGenericParameterType(), ResolvableType.forClass(returnType.getContainingClass()));
        ReturnedValue ok = new ReturnedValue(returned, declared)
                .withBody(
                        result instanceof Result.Ok<?, ?> succeeded ? succeeded.value() : result,
                        ResultTypes::valueType);
        HandlerMethodReturnValueHandlerComposite delegate = new HandlerMethodReturnValueHandlerComposite();
        for (HandlerMethodReturnValueHandler handler : Objects.requireNonNull(others.apply(webRequest))) {
            if (result instanceof Result
                    || !(handler instanceof ResultReturnValueHandler)) { // else it would come back here
                delegate.addHandler(handler);
            }
        }
        delegate.handleReturnValue(
                ok.value(), ResultTypes.retyped(returnType, ok.type(), ok.value()), container, webRequest);
    }

    private void respond(Object error, NativeWebRequest webRequest) throws IOException {
        HttpServletRequest request = Objects.requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
        HttpServletResponse response = Objects.requireNonNull(webRequest.getNativeResponse(HttpServletResponse.class));
        if (request.getDispatcherType() == DispatcherType.INCLUDE) {
            Result.err(error).orElseThrow(); // only the including request can set a status
        }
        Outcome outcome = writer.get().decide(error, request);
        Optional<RuntimeException> denial = HttpFailures.forSecurity(outcome);
        if (denial.isPresent()) {
            throw denial.get(); // Spring Security acts only on a thrown denial
        }
        writer.get().respond(outcome, request, response);
    }
}
