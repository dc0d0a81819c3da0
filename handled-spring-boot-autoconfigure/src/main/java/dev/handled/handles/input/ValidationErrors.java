package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.internal.spring.ErrorResponseMessageCodes;
import dev.handled.internal.text.MessageLookup;
import dev.handled.property.ErrorKind;
import dev.handled.property.InputError;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyAccessException;
import org.springframework.beans.TypeMismatchException;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Errors;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.validation.method.MethodValidationResult;
import org.springframework.validation.method.ParameterValidationResult;
import org.springframework.web.ErrorResponse;

/** Reads the results of Spring's data binding and method validation. */
final class ValidationErrors {

    private static final int JOINED = 10;
    private static final Pattern KOTLINS_NULL_CHECK =
            Pattern.compile("Parameter specified as non-null is null: method (\\S+)\\.<init>, parameter (\\S+)");

    private final ViolationLocator inputs;
    private final Supplier<MessageLookup> messages;

    private final UnaryOperator<Problem> validationStatus;

    ValidationErrors(
            ViolationLocator inputs, UnaryOperator<Problem> validationStatus, Supplier<MessageLookup> messages) {
        this.validationStatus = validationStatus;
        this.inputs = inputs;
        this.messages = messages;
    }

    Handle<Problem> methodValidation() {
        return Handle.on(MethodValidationException.class, this::ofMethod);
    }

    Problem ofObject(@Nullable MethodParameter parameter, @Nullable Object target, Errors errors) {
        ViolationMessages texts = inputs.texts();
        Function<List<? extends ObjectError>, List<LocatedError>> read = some -> some.stream()
                .map(error -> located(violation(parameter, target, List.of(), error, texts), error, null))
                .toList();
        List<LocatedError> global = read.apply(errors.getGlobalErrors());
        List<LocatedError> ofFields = read.apply(errors.getFieldErrors());
        Problem problem = InvalidInput.withDetails(
                Stream.concat(global.stream(), ofFields.stream()).toList());
        if (errors.getAllErrors().stream()
                .noneMatch(error -> isKotlinsNullPointer(error)
                        || (error instanceof FieldError field && field.isBindingFailure()))) {
            problem = validationStatus.apply(problem);
        }
        return withConversionFailures(
                withMessageCodes(problem, errors, List.of(global, ofFields)), errors.getAllErrors());
    }

    Problem ofMethod(MethodValidationResult result) {
        if (result.isForReturnValue()) {
            return Problem.of(ErrorKind.INTERNAL);
        }
        ViolationMessages texts = inputs.texts();
        List<LocatedError> violations = new ArrayList<>();
        for (ParameterValidationResult each : result.getParameterValidationResults()) {
            Object index = each.getContainerIndex() != null ? each.getContainerIndex() : each.getContainerKey();
            List<PathSegment> within = index != null ? List.of(new PathSegment(index.toString(), true)) : List.of();
            Object root = index != null ? each.getContainer() : each.getArgument();
            boolean unplaced = index == null && each.getContainer() instanceof Collection;
            for (MessageSourceResolvable error : each.getResolvableErrors()) {
                violations.add(located(
                        violation(each.getMethodParameter(), root, unplaced ? null : within, error, texts),
                        error,
                        each));
            }
        }
        result.getCrossParameterValidationResults()
                .forEach(error -> violations.add(located(violation(null, null, null, error, texts), error, null)));
        return withMessageCodes(
                validationStatus.apply(InvalidInput.withDetails(violations)), result, List.of(violations));
    }

    private static LocatedError located(
            Violation violation, MessageSourceResolvable error, @Nullable ParameterValidationResult result) {
        return new LocatedError(violation, () -> {
            String[] codes = error.getCodes();
            String constraint = codes != null && codes.length > 0 ? codes[codes.length - 1] : violation.code();
            Map<String, Object> attributes =
                    error instanceof FieldError bound && bound.contains(TypeMismatchException.class)
                            ? ExpectedValues.of(bound.unwrap(TypeMismatchException.class))
                            : ConstraintAttributes.of(error, result);
            if (error instanceof FieldError field) {
                return new InputError(
                        violation,
                        field.getObjectName(),
                        field.getField(),
                        constraint,
                        attributes,
                        field.getRejectedValue());
            }
            if (error instanceof ObjectError || result == null) {
                return new InputError(
                        violation,
                        error instanceof ObjectError whole ? whole.getObjectName() : "",
                        "",
                        constraint,
                        attributes,
                        null);
            }
            return new InputError(
                    violation,
                    "",
                    Objects.requireNonNullElse(result.getMethodParameter().getParameterName(), violation.name()),
                    constraint,
                    attributes,
                    result.getArgument());
        });
    }

    /**
     * Adds the {@code problemDetail} message codes. Their arguments are rebuilt from the violations, because Spring's
     * would quote rejected values.
     */
    private Problem withMessageCodes(Problem problem, Object error, List<List<LocatedError>> arguments) {
        if (messages.get().isEmpty() || !inputs.isOnTheWeb() || !(error instanceof ErrorResponse response)) {
            return problem;
        }
        return problem.with(ErrorResponseMessageCodes.keysOf(
                response,
                arguments.stream()
                        .map(some -> some.stream()
                                .map(each -> each.violation().detail())
                                .limit(JOINED)
                                .sorted()
                                .collect(Collectors.joining(", and ")))
                        .toArray()));
    }

    /** {@code within} is null if the value has no addressable path, as with an element of a set. */
    private Violation violation(
            @Nullable MethodParameter parameter,
            @Nullable Object root,
            @Nullable List<PathSegment> within,
            MessageSourceResolvable error,
            ViolationMessages texts) {
        List<PathSegment> path = new ArrayList<>(within != null ? within : List.of());
        if (within != null && error instanceof FieldError field) {
            path.addAll(PathSegment.parse(field.getField()));
        }
        if (isKotlinsNullPointer(error)) {
            return absentInKotlin(parameter, (ObjectError) error);
        }
        if (error instanceof FieldError field && field.getField().equals("null") && field.isBindingFailure()) {
            path = mapWithTheKey(field);
        }
        String[] codes = error.getCodes();
        String code = InvalidInput.code(codes != null && codes.length > 0 ? codes[codes.length - 1] : null);
        if (error instanceof FieldError field && field.isBindingFailure()) {
            // Spring's message names the Java types and quotes the value.
            boolean absent = code.equals(InputText.REQUIRED.code) || field.getRejectedValue() == null;
            InputText text = absent ? InputText.REQUIRED : InputText.TYPE_MISMATCH;
            return inputs.violation(
                    parameter, root, path, text.code, texts.declared(error).orElseGet(() -> texts.text(text)));
        }
        return inputs.violation(parameter, root, path, code, texts.of(error));
    }

    /**
     * Maps a failed Kotlin null check. The form's own code may have passed the null, to a parameter that the client
     * does not know, so the parameter is named only if the request lacks it.
     */
    private Violation absentInKotlin(@Nullable MethodParameter parameter, ObjectError error) {
        Matcher check = KOTLINS_NULL_CHECK.matcher(String.valueOf(error.getDefaultMessage()));
        String absent = check.matches() && check.group(1).equals(error.getObjectName()) ? check.group(2) : null;
        FailedRequest request = FailedRequestHolder.request();
        List<PathSegment> path = absent != null ? List.of(new PathSegment(absent, false)) : List.of();
        if (parameter != null && request != null) {
            FormPaths paths = new FormPaths(
                    ClassUtils.resolveClassName(error.getObjectName(), null),
                    List.of(ResolvableType.forMethodParameter(parameter)),
                    request.fields());
            List<List<PathSegment>> lacking = absent != null ? paths.lacking(List.of(absent)) : List.of();
            List<PathSegment> exact = absent != null && !lacking.isEmpty() ? paths.to(absent, lacking.get(0)) : null;
            path = FormPaths.common(exact != null ? List.of(exact) : paths.places());
            absent = path.equals(exact) ? absent : null;
        }
        InputText reason = absent != null ? InputText.REQUIRED : InputText.INVALID;
        String code = reason.code;
        String text = inputs.texts().text(reason);
        return parameter != null
                ? Violation.parameter(PathSegment.toParameter(path), code, text)
                : inputs.violation(null, null, path, code, text);
    }

    /** Finds the map field in the request, because Spring names no field when it cannot convert a map key. */
    private static List<PathSegment> mapWithTheKey(FieldError error) {
        FailedRequest request = FailedRequestHolder.request();
        Pattern key =
                Pattern.compile("\\[['\"]?" + Pattern.quote(String.valueOf(error.getRejectedValue())) + "['\"]?]");
        return (request != null ? request.fields().keySet() : Set.<String>of())
                .stream()
                        .filter(key.asPredicate())
                        .findFirst()
                        .map(name -> PathSegment.parse(key.split(name, 2)[0]))
                        .orElse(PathSegment.parse(error.getField()));
    }

    /**
     * Spring's binder reports a failed Kotlin null check under the class name, with no code and with the exception's
     * message.
     */
    private static boolean isKotlinsNullPointer(MessageSourceResolvable error) {
        return error.getClass() == ObjectError.class
                && error.getCodes() == null
                && ClassUtils.isPresent(((ObjectError) error).getObjectName(), null);
    }

    /**
     * Adds the exceptions that converters threw. They are not in the cause chain, and the application's mappings for
     * them must still take precedence.
     */
    private static Problem withConversionFailures(Problem problem, List<ObjectError> errors) {
        Problem all = problem;
        int listed = 0;
        for (ObjectError error : errors) {
            if (error.contains(PropertyAccessException.class) && listed++ < 10) {
                Throwable cause = error.unwrap(PropertyAccessException.class).getCause();
                all = cause != null ? all.with(cause) : all;
            }
        }
        return all;
    }
}
