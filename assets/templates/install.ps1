# Installs this configuration into ~/.claude, or into $env:CLAUDE_CONFIG_DIR. Usage: ./install.ps1 [-DryRun]
# A file that changes is backed up first. Settings are merged, and where both sides have a value, yours stays.
param([switch]$DryRun)
$ErrorActionPreference = 'Stop'

$usual = Join-Path $HOME '.claude'
$target = $usual
if ($env:CLAUDE_CONFIG_DIR) {
  $target = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($env:CLAUDE_CONFIG_DIR)
}
$stamp = Get-Date -Format 'yyyyMMdd-HHmmss'
$backup = Join-Path $target "config-backups/$stamp-$PID"

function Test-Object($Value) {
  return $Value -is [System.Management.Automation.PSCustomObject]
}

function Format-Json($Value) {
  return ConvertTo-Json -InputObject $Value -Depth 100 -Compress
}

function Read-Settings([string]$File) {
  $text = ''
  if ([IO.File]::Exists($File)) { $text = [IO.File]::ReadAllText($File).Trim() }
  if (-not $text) { return New-Object PSObject }
  $problem = "$File is not a valid JSON object. Mend it and run this again. Nothing was changed."
  if (-not $text.StartsWith('{')) { throw $problem }
  $options = @{}
  # Without this, text that looks like a date is written back in another form.
  if ((Get-Command ConvertFrom-Json).Parameters.ContainsKey('DateKind')) { $options['DateKind'] = 'String' }
  try { return ConvertFrom-Json -InputObject $text @options } catch { throw $problem }
}

# Commands name $HOME/.claude without quotes, which is right unless the folder is elsewhere or has a space in its path.
function Update-Commands($Value) {
  if ($Value -is [array]) {
    foreach ($item in $Value) { Update-Commands $item }
  }
  if (-not (Test-Object $Value)) { return }
  foreach ($property in $Value.PSObject.Properties) {
    if ($property.Name -ne 'command' -or $property.Value -isnot [string]) {
      Update-Commands $property.Value
      continue
    }
    $command = $property.Value
    $folder = $target.Replace('\', '/').TrimEnd('/')
    $property.Value = [regex]::Replace($command, '\$HOME/\.claude(?![\w.-])([^\s"'';&|)]*)', {
      param($match)
      $place = $folder + $match.Groups[1].Value
      $isQuoted = $command.Substring(0, $match.Index).Split('"').Count % 2 -eq 0
      if ($isQuoted) { $place } else { '"' + $place + '"' }
    })
  }
}

# Adds to $Yours, in place, what only $Shipped has.
function Add-Missing($Yours, $Shipped) {
  if ($Yours.PSObject.Properties['command'] -or $Yours.PSObject.Properties['url']) { return }
  foreach ($property in $Shipped.PSObject.Properties) {
    $own = $Yours.PSObject.Properties[$property.Name]
    if (-not $own) {
      Add-Member -InputObject $Yours -NotePropertyName $property.Name -NotePropertyValue $property.Value
    } elseif ($own.Value -is [array] -and $property.Value -is [array]) {
      $known = @($own.Value | ForEach-Object { Format-Json $_ })
      $added = @($property.Value | Where-Object { $known -cnotcontains (Format-Json $_) })
      $own.Value = [object[]]($own.Value + $added)
    } elseif ((Test-Object $own.Value) -and (Test-Object $property.Value)) {
      Add-Missing $own.Value $property.Value
    }
  }
}

# The merged settings, or nothing when there is nothing to add.
function Merge-Settings([string]$File) {
  $yours = Read-Settings (Join-Path $target $File)
  $shipped = Read-Settings (Join-Path $PSScriptRoot $File)
  if ($target -ne $usual -or $target -match '\s') { Update-Commands $shipped }
  if (Test-Object $shipped.env) {
    # A placeholder would hide the real variable of the same name.
    foreach ($variable in @($shipped.env.PSObject.Properties)) {
      if (('${' + $variable.Name + '}') -ceq $variable.Value) { $shipped.env.PSObject.Properties.Remove($variable.Name) }
    }
  }
  $before = Format-Json $yours
  Add-Missing $yours $shipped
  if ((Format-Json $yours) -cne $before) { return (ConvertTo-Json -InputObject $yours -Depth 100) + "`n" }
}

function Test-LinkedSkill([string]$File) {
  if ($File -notmatch '^(skills/[^/]+)/') { return $false }
  $folder = Get-Item -LiteralPath (Join-Path $target $Matches[1]) -Force -ErrorAction SilentlyContinue
  return [bool]($folder -and $folder.LinkType)
}

function New-Parent([string]$File) {
  [void][IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($File))
}

# How to install each file: what the manifest lists, then what was added to the repository by hand.
$files = [ordered]@{}
foreach ($line in [IO.File]::ReadAllLines((Join-Path $PSScriptRoot 'export-manifest.txt'))) {
  if ($line -match '^[^# ]+ (copy|merge|seed) (.+)$') { $files[$Matches[2]] = $Matches[1] }
}
foreach ($name in 'skills', 'commands', 'agents', 'rules', 'hooks', 'output-styles') {
  $folder = Join-Path $PSScriptRoot $name
  if (-not [IO.Directory]::Exists($folder)) { continue }
  foreach ($found in [IO.Directory]::GetFiles($folder, '*', [IO.SearchOption]::AllDirectories)) {
    $file = $name + $found.Substring($folder.Length).Replace('\', '/')
    if (-not $files.Contains($file)) { $files[$file] = 'copy' }
  }
}

$changes = [ordered]@{}
foreach ($entry in $files.GetEnumerator()) {
  $file = $entry.Key
  if ($file -match '^[\\/]|:[\\/]|(^|[\\/])\.\.([\\/]|$)') {
    throw "The manifest lists $file, which is outside the configuration folder."
  }
  $source = Join-Path $PSScriptRoot $file
  $installed = Join-Path $target $file
  if (-not [IO.File]::Exists($source)) { continue }
  if ([IO.Directory]::Exists($installed)) {
    throw "$installed is a folder, where a file belongs. Move it away. Nothing was changed."
  }
  if (Test-LinkedSkill $file) {
    Write-Output "skip    $file (your copy of this skill is a link)"
  } elseif ($entry.Value -eq 'merge') {
    $merged = Merge-Settings $file
    if ($merged) { $changes[$file] = $merged }
  } elseif (-not [IO.File]::Exists($installed)) {
    $changes[$file] = $null
  } elseif ($entry.Value -eq 'copy') {
    if ((Get-FileHash -LiteralPath $source).Hash -ne (Get-FileHash -LiteralPath $installed).Hash) { $changes[$file] = $null }
  }
}

foreach ($change in $changes.GetEnumerator()) {
  $file = $change.Key
  $installed = Join-Path $target $file
  $isThere = [IO.File]::Exists($installed)
  if ($isThere) { Write-Output "update  $file" } else { Write-Output "add     $file" }
  if ($DryRun) { continue }
  if ($isThere) {
    New-Parent (Join-Path $backup $file)
    [IO.File]::Copy($installed, (Join-Path $backup $file))
  }
  New-Parent $installed
  if ($change.Value) {
    [IO.File]::WriteAllText($installed, $change.Value)
  } else {
    [IO.File]::Copy((Join-Path $PSScriptRoot $file), $installed, $true)
  }
}

$count = $changes.psbase.Count
if ($DryRun) { Write-Output "Files that would change in ${target}: $count" } else { Write-Output "Files changed in ${target}: $count" }
if ([IO.Directory]::Exists($backup)) { Write-Output "The earlier versions are in $backup" }
