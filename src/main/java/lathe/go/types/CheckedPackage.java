package lathe.go.types;

import java.util.List;
import lathe.go.release.GoRelease;
import lathe.go.syntax.GoFile;

/**
 * A package that went through the checker; only meaningful if no error was reported.
 *
 * @param pkg the package and its scope
 * @param release the release whose library the package imports
 * @param files the syntax
 * @param info the facts about the syntax
 * @param initializers the package-level variables that have values, in order of initialisation
 * @param localTypes the types declared in functions; that with ordinal n is at index n - 1
 */
public record CheckedPackage(
    GoPackage pkg,
    GoRelease release,
    List<GoFile> files,
    Info info,
    List<Initializer> initializers,
    List<NamedType> localTypes) {}
