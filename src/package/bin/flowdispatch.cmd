@echo off
rem Runs flowdispatch. JAVA_HOME picks the JDK, 17 or newer; JAVA_OPTS adds options for it, such as -Xmx512m.
setlocal
for %%F in ("%~dp0..") do set "ROOT=%%~fF"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo flowdispatch needs a JDK, 17 or newer. Install one, or set JAVA_HOME. 1>&2
  exit /b 1
)
"%JAVA%" --add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -Dio.netty.noUnsafe=true %JAVA_OPTS% "-Dflowdispatch.home=%ROOT%" -cp "%ROOT%\lib\*" io.flowdispatch.cli.Main %*
exit /b %errorlevel%
