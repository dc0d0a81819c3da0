package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.AbstractNestablePropertyAccessor;
import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.FatalBeanException;
import org.springframework.beans.InvalidPropertyException;
import org.springframework.beans.NullValueInNestedPathException;
import org.springframework.core.ResolvableType;
import org.springframework.validation.DataBinder;
import org.springframework.web.method.HandlerMethod;

/** Maps the exceptions that Spring's data binder throws for invalid form input instead of reporting a field error. */
final class FormBindingErrors implements Handle<Problem> {

    private static final Pattern PATH = Pattern.compile("property path '(.*?)'(?: exceeds|$)");
    private static final Pattern INDEX = Pattern.compile("\\[([^\\]]*)(]?)");

    private final ViolationLocator inputs;

    FormBindingErrors(ViolationLocator inputs) {
        this.inputs = inputs;
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        FailedRequest request = FailedRequestHolder.request();
        if (request == null
                || !(error instanceof FatalBeanException
                        || error instanceof NumberFormatException
                        || error instanceof IndexOutOfBoundsException)
                || !StackFrames.include(
                        error,
                        "org.springframework.web.bind.ServletRequestDataBinder",
                        "org.springframework.web.bind.support.Web")
                || !ExceptionOrigins.isDataBinder(error)) {
            return Optional.empty();
        }
        return Optional.ofNullable(violation(error, request)).map(InvalidInput::of);
    }

    private @Nullable Violation violation(Throwable error, FailedRequest request) {
        if (error instanceof InvalidPropertyException property) {
            return isFormClassBug(property) ? null : inIndex(property.getPropertyName());
        }
        if (error instanceof BeanInstantiationException instantiation) {
            Matcher path = PATH.matcher(String.valueOf(error.getMessage()));
            Violation constructorViolation = constructorViolation(instantiation, request);
            return constructorViolation != null ? constructorViolation : path.find() ? inIndex(path.group(1)) : null;
        }
        if (!StackFrames.madeBy(error, DataBinder.class.getName(), AbstractNestablePropertyAccessor.class.getName())) {
            return null;
        }
        return request.fields().keySet().stream()
                .filter(name -> hasBadIndex(name, error))
                .findFirst()
                .map(this::inIndex)
                .orElse(null);
    }

    /** Whether the form class is at fault: one of its getters threw, or a nested class cannot be instantiated. */
    private static boolean isFormClassBug(InvalidPropertyException error) {
        return CauseChain.any(error, InvocationTargetException.class::isInstance)
                || (error instanceof NullValueInNestedPathException
                        && String.valueOf(error.getMessage())
                                .matches("(?s).*instantiate property type \\[(?!java\\.).*"));
    }

    /**
     * Maps a form constructor's rejection of its arguments, as by {@code require} or {@code requireNonNull}. The
     * exception does not name the argument, so the violation points at the object. A no-argument constructor has seen
     * no input, so its failure is not the client's.
     */
    private @Nullable Violation constructorViolation(BeanInstantiationException error, FailedRequest request) {
        Throwable cause = CauseChain.next(error);
        Constructor<?> constructor = error.getConstructor();
        String marked = LombokNullChecks.fieldIn(cause);
        boolean required = marked != null
                || (cause instanceof NullPointerException
                        && StackFrames.maker(cause, helper -> false)
                                .filter(Objects.class.getName()::equals)
                                .isPresent());
        if (constructor == null
                || constructor.getParameterCount() == 0
                || !String.valueOf(error.getMessage()).endsWith("Constructor threw exception")
                || !(required || cause instanceof IllegalArgumentException)) {
            return null;
        }
        FormPaths paths = new FormPaths(constructor.getDeclaringClass(), forms(request), request.fields());
        if (marked != null) {
            List<List<PathSegment>> lacking = paths.lacking(List.of(marked));
            List<PathSegment> field = lacking.isEmpty() ? null : paths.to(marked, lacking.get(0));
            return field != null ? parameter(PathSegment.toParameter(field), InputText.REQUIRED) : null;
        }
        List<List<PathSegment>> places = required
                ? paths.lacking(Arrays.stream(BeanUtils.getParameterNames(constructor))
                        .map(String::valueOf)
                        .toList())
                : paths.places();
        if (required && places.isEmpty()) {
            return null; // the request has every argument, so the null is a server bug
        }
        return parameter(PathSegment.toParameter(FormPaths.common(places)), InputText.INVALID);
    }

    private static List<ResolvableType> forms(FailedRequest request) {
        return request.handler() instanceof HandlerMethod handler
                ? Arrays.stream(handler.getMethodParameters())
                        .map(ResolvableType::forMethodParameter)
                        .toList()
                : List.of();
    }

    private static boolean hasBadIndex(String name, Throwable error) {
        return INDEX.matcher(name)
                .results()
                .anyMatch(index -> error instanceof NumberFormatException
                        ? unquoted(String.valueOf(error.getMessage())).contains(": " + unquoted(index.group(1)))
                        : index.group(2).isEmpty() || index.group(1).isEmpty());
    }

    /** Spring takes the quotes off an index for a bean, and leaves them on for a constructor. */
    private static String unquoted(String text) {
        return text.replaceAll("['\"]", "");
    }

    /** Names the field without the invalid index or key, so that client input is not echoed. */
    private Violation inIndex(String path) {
        int index = path.lastIndexOf('[');
        return index < 0
                ? parameter(path, InputText.UNKNOWN_PROPERTY)
                : parameter(path.substring(0, index), InputText.INVALID_INDEX);
    }

    private Violation parameter(String name, InputText text) {
        return inputs.texts().violation(Violation.In.PARAMETER, name, text);
    }
}
