package dev.handled.catalog.docs;

import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.model.ValidationStatusSetting;
import dev.handled.property.ErrorKind;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.web.context.reactive.ReactiveWebApplicationContext;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.http.HttpEntity;
import org.springframework.util.ClassUtils;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ValueConstants;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.multipart.MultipartFile;

/** Finds the problems that invalid input gets: the built-in one, or what the application declares for Spring's exceptions. */
final class InputProblems {

    /** A way in which input can be invalid, and Spring's exception for it on each stack. */
    private enum Mistake {
        UNREADABLE_BODY("http.converter.HttpMessageNotReadableException", "web.server.ServerWebInputException"),
        WRONG_TYPE("web.method.annotation.MethodArgumentTypeMismatchException", "web.server.ServerWebInputException"),
        NO_PARAMETER("web.bind.MissingServletRequestParameterException", "web.server.MissingRequestValueException"),
        NO_HEADER("web.bind.MissingRequestHeaderException", "web.server.MissingRequestValueException"),
        NO_COOKIE("web.bind.MissingRequestCookieException", "web.server.MissingRequestValueException"),
        NO_PART("web.multipart.support.MissingServletRequestPartException", "web.server.MissingRequestValueException"),
        INVALID_OBJECT("web.bind.MethodArgumentNotValidException", "web.bind.support.WebExchangeBindException"),
        INVALID_ARGUMENT(
                "web.method.annotation.HandlerMethodValidationException",
                "web.method.annotation.HandlerMethodValidationException"),
        INVALID_FOR_PROXY("", ""),
        /** It has no exception of its own, so it always gets the built-in problem. */
        WRONG_PAGE_OR_SORT("", "");

        private final String servlet;
        private final String reactive;

        Mistake(String servlet, String reactive) {
            this.servlet = servlet;
            this.reactive = reactive;
        }

        String exception(boolean onWebFlux) {
            return this == INVALID_FOR_PROXY
                    ? "jakarta.validation.ConstraintViolationException"
                    : "org.springframework." + (onWebFlux ? reactive : servlet);
        }

        boolean isValidation() {
            return name().startsWith("INVALID");
        }
    }

    private static final Map<Class<? extends Annotation>, Mistake> MISSING = Map.of(
            RequestParam.class,
            Mistake.NO_PARAMETER,
            RequestPart.class,
            Mistake.NO_PART,
            RequestHeader.class,
            Mistake.NO_HEADER,
            CookieValue.class,
            Mistake.NO_COOKIE);

    private final DefaultProblemCatalog catalog;
    private final ApplicationContext context;

    InputProblems(DefaultProblemCatalog catalog, ApplicationContext context) {
        this.catalog = catalog;
        this.context = context;
    }

    /** Returns what the application declares for any invalid input. */
    Stream<DefaultProblemType<?>> declared() {
        return Arrays.stream(Mistake.values()).flatMap(mistake -> declaredFor(mistake, type -> true).stream());
    }

    /** The built-in problem is left out only if the application declares one for each mistake that the method's caller can make. */
    List<DefaultProblemType<?>> of(HandlerMethod handler, Predicate<Class<?>> handledByStarter) {
        List<List<DefaultProblemType<?>>> declared = mistakesOf(handler).stream()
                .map(mistake -> declaredFor(mistake, handledByStarter))
                .toList();
        List<DefaultProblemType<?>> problems = new ArrayList<>();
        if (declared.isEmpty() || declared.contains(List.of())) {
            problems.add(BuiltInCodes.of(ErrorKind.INVALID_INPUT));
            if (ValidationStatusSetting.is422(context)) {
                problems.add(BuiltInCodes.validation422());
            }
        }
        declared.forEach(problems::addAll);
        return problems;
    }

    private List<DefaultProblemType<?>> declaredFor(Mistake mistake, Predicate<Class<?>> handledByStarter) {
        String name = mistake.exception(context instanceof ReactiveWebApplicationContext);
        Class<?> exception = ClassUtils.isPresent(name, context.getClassLoader())
                ? ClassUtils.resolveClassName(name, context.getClassLoader())
                : null;
        if (exception == null || !handledByStarter.test(exception)) {
            return List.of();
        }
        int status = mistake.isValidation() && ValidationStatusSetting.is422(context) ? 422 : 400;
        boolean hasStatus = !catalog.effectiveFor(exception).isEmpty();
        return catalog.effectiveFor(exception, List.of(BuiltInCodes.ofStatus(status))).stream()
                .filter(each ->
                        each.status() < 500 && (hasStatus || each.builtInCode().isEmpty()))
                .<DefaultProblemType<?>>map(DefaultProblemType::forInput)
                .toList();
    }

    private static Set<Mistake> mistakesOf(HandlerMethod handler) {
        Set<Mistake> mistakes = EnumSet.noneOf(Mistake.class);
        for (MethodParameter parameter : handler.getMethodParameters()) {
            Class<?> type = parameter.nestedIfOptional().getNestedParameterType();
            boolean named = parameter.hasParameterAnnotation(PathVariable.class) || BeanUtils.isSimpleProperty(type);
            for (Annotation annotation : parameter.getParameterAnnotations()) {
                Mistake missing = MISSING.get(annotation.annotationType());
                if (missing == Mistake.NO_PARAMETER && isUpload(parameter)) {
                    missing = Mistake.NO_PART;
                }
                named |= missing != null;
                if (missing != null && isRequired(annotation) && !parameter.isOptional()) {
                    mistakes.add(missing);
                } else if (annotation
                        .annotationType()
                        .getSimpleName()
                        .matches("Valid.*|ModelAttribute|ParameterObject")) {
                    mistakes.add(Mistake.INVALID_OBJECT);
                }
            }
            if (parameter.hasParameterAnnotation(RequestBody.class)
                    || parameter.hasParameterAnnotation(RequestPart.class)
                    || HttpEntity.class.isAssignableFrom(type)) {
                mistakes.add(Mistake.UNREADABLE_BODY);
            } else if (type.getName().startsWith("org.springframework.data.domain.")) {
                mistakes.add(Mistake.WRONG_PAGE_OR_SORT);
            } else if (named && type != String.class && type != Locale.class) {
                mistakes.add(Mistake.WRONG_TYPE);
            }
        }
        if (handler.shouldValidateArguments()) {
            mistakes.add(Mistake.INVALID_ARGUMENT);
        } else if (AnnotatedElementUtils.hasAnnotation(handler.getBeanType(), Validated.class)) {
            mistakes.add(Mistake.INVALID_FOR_PROXY);
        }
        return mistakes;
    }

    private static boolean isUpload(MethodParameter parameter) {
        return parameter.getGenericParameterType().getTypeName().contains(MultipartFile.class.getName());
    }

    private static boolean isRequired(Annotation annotation) {
        return Boolean.TRUE.equals(AnnotationUtils.getValue(annotation, "required"))
                && (annotation instanceof RequestPart
                        || ValueConstants.DEFAULT_NONE.equals(AnnotationUtils.getValue(annotation, "defaultValue")));
    }
}
