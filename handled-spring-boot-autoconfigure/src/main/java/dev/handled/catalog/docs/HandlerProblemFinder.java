package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.catalog.HandlerErrorTypes;
import dev.handled.internal.model.BeanNames;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;

/**
 * Finds the problems that a controller method declares in its {@code throws} clause or as the error type of its
 * {@code Result}.
 */
final class HandlerProblemFinder {

    private static final Set<Class<?>> CATCH_ALLS =
            Set.of(Object.class, Throwable.class, Exception.class, RuntimeException.class);

    /** The exceptions that a failed validation throws on Spring MVC and on WebFlux. */
    private static final List<Class<?>> INVALID =
            List.of(MethodArgumentNotValidException.class, WebExchangeBindException.class);

    private final DefaultProblemCatalog catalog;
    private final ApplicationContext context;

    HandlerProblemFinder(DefaultProblemCatalog catalog, ApplicationContext context) {
        this.catalog = catalog;
        this.context = context;
    }

    List<DefaultProblemType<?>> of(HandlerMethod handler, boolean hasInput) {
        List<DefaultProblemType<?>> problems = new ArrayList<>();
        Predicate<Class<?>> handledByStarter = leftToTheStarter(handler);
        HandlerErrorTypes.thrown(handler.getMethod())
                .flatMap(this::withSubtypes)
                .filter(handledByStarter)
                .forEach(type -> problems.addAll(effectiveFor(type)));
        HandlerErrorTypes.errorsIn(ResolvableType.forMethodParameter(handler.getReturnType()), 0)
                .flatMap(this::withSubtypes)
                .forEach(type -> problems.addAll(effectiveFor(type)));
        ApiProblemsReader annotations = new ApiProblemsReader(catalog);
        problems.addAll(annotations.on(handler.getMethod()));
        problems.addAll(annotations.on(handler.getBeanType()));
        if (hasInput && INVALID.stream().allMatch(handledByStarter)) {
            problems.addAll(new InputProblems(catalog, context).of(handler, handledByStarter));
        }
        return problems.stream().<DefaultProblemType<?>>map(catalog::asSent).toList();
    }

    /** Whether no {@code @ExceptionHandler} is known to send the method's responses with this status. */
    boolean isSentByTheStarter(int status, HandlerMethod handler) {
        return leftToTheStarter(handler).test(RuntimeException.class)
                && exceptionHandlerOwners(handler)
                        .filter(type ->
                                !type.getName().startsWith("org.springdoc.")) // it has an advice for its own 404
                        .flatMap(type -> Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type)))
                        .filter(method -> AnnotatedElementUtils.hasAnnotation(method, ExceptionHandler.class))
                        .flatMap(method -> Stream.ofNullable(
                                AnnotatedElementUtils.findMergedAnnotation(method, ResponseStatus.class)))
                        .noneMatch(own -> own.code().value() == status);
    }

    /** Expands a sealed type to its permitted subclasses, and any other type to itself and its declared subtypes. */
    private Stream<Class<?>> withSubtypes(Class<?> type) {
        if (CATCH_ALLS.contains(type)) {
            return Stream.empty();
        }
        if (type.isSealed() && !type.isEnum()) {
            return Stream.concat(
                    Modifier.isAbstract(type.getModifiers()) ? Stream.empty() : Stream.of(type),
                    Arrays.stream(type.getPermittedSubclasses()).flatMap(this::withSubtypes));
        }
        return Stream.concat(
                        Stream.of(type),
                        catalog.declared().stream()
                                .<Class<?>>map(DefaultProblemType::errorType)
                                .filter(type::isAssignableFrom))
                .distinct();
    }

    private List<DefaultProblemType<?>> effectiveFor(Class<?> type) {
        List<DefaultProblemType<?>> carried = catalog.constantsCarriedBy(type);
        if (!carried.isEmpty()) {
            return carried;
        }
        ResponseStatus responseStatus = Throwable.class.isAssignableFrom(type)
                ? AnnotatedElementUtils.findMergedAnnotation(type, ResponseStatus.class)
                : null;
        if (responseStatus == null || !responseStatus.code().isError()) {
            return catalog.effectiveFor(type);
        }
        DefaultProblemType<?> bare = DefaultProblemType.of(
                "@ResponseStatus", type, responseStatus.code().value(), List.of(responseStatus.code()));
        return catalog.effectiveFor(
                type, List.of(responseStatus.reason().isEmpty() ? bare : bare.plainMessage(responseStatus.reason())));
    }

    /**
     * Tests whether the starter writes the response for an exception. An application's {@code @ExceptionHandler} sends
     * its own body, unless it returns the {@code ResponseEntity<byte[]>} of {@code toEntity}.
     */
    private Predicate<Class<?>> leftToTheStarter(HandlerMethod handler) {
        List<ExceptionHandlerMethodResolver> resolvers = exceptionHandlerOwners(handler)
                .map(ExceptionHandlerMethodResolver::new)
                .toList();
        return type -> !Throwable.class.isAssignableFrom(type)
                || resolvers.stream()
                        .flatMap(resolver -> Stream.ofNullable(
                                resolver.resolveMethodByExceptionType(type.asSubclass(Throwable.class))))
                        .limit(1)
                        .allMatch(method ->
                                ResolvableType.forMethodReturnType(method).resolveGeneric() == byte[].class);
    }

    /** Returns the controller and the application's advices that apply to it. */
    private Stream<Class<?>> exceptionHandlerOwners(HandlerMethod handler) {
        Class<?> startersAdvice = context.containsBean(BeanNames.ADVICE) ? context.getType(BeanNames.ADVICE) : null;
        return Stream.<Class<?>>concat(
                        Stream.of(handler.getBeanType()),
                        ControllerAdviceBean.findAnnotatedBeans(context).stream()
                                .filter(advice -> advice.isApplicableToBeanType(handler.getBeanType()))
                                .flatMap(advice -> Stream.ofNullable(advice.getBeanType())))
                .filter(type -> type != startersAdvice);
    }
}
