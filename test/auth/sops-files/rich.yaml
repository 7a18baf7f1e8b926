#ENC[AES256_GCM,data:5b1dY5uGv/+sYEVa2e5P8Q==,iv:cOsSwBarVzcBd1TW1WVOHbmd0VJcH4LZH5bkqihrkj8=,tag:xTJciEgnIBoTUeg+RNkYNw==,type:comment]
password: ENC[AES256_GCM,data:vWR9pyFBmzbAJ0Go6A==,iv:v89+Kn0RnQMiAWoTuxF1kn9vzqhtBIZMrlO8vl7NOlw=,tag:Db2MZEedesfA8DMjij/K6g==,type:str]
"10": ENC[AES256_GCM,data:lqkp,iv:5iVuLjrl0y8QQULpmqSFaTKrlg2DHZSCHwYmmlIfjh4=,tag:qAU9WuDrsqQPcZ+jn+coMA==,type:str]
"2": ENC[AES256_GCM,data:qoyR,iv:PTy7P+HmOHcpd9IHe8ORKN86JdulnRVmik04MvP96nU=,tag:gBDAQwtvfO+AEk9ZCY3ShA==,type:str]
id: ENC[AES256_GCM,data:u96KBi+IkALgAqMNg2f7HEnC,iv:db3H8aMZemUCZtAaAcNkN1dIoEegfOB9pUjWbkTNMVk=,tag:d3HSutJ+2cIBeS+D02uG3A==,type:int]
numbers:
    - ENC[AES256_GCM,data:hWxV,iv:3YEJYhgIQ7DNsYvOEov531FyA984kPUYXaHjJpd1X/k=,tag:3112tnUcNDPej69FoORAmg==,type:float]
    - ENC[AES256_GCM,data:1Q==,iv:kl41HhRPxAXbWyQaqj3IDGFHGamzN7ZyDRxNDCgZF1s=,tag:JHXYpH88cAdHUfHF+tcWnw==,type:float]
    - ENC[AES256_GCM,data:CGFGSrmsHYyr9+3D376zzPtRPVHiGA==,iv:9e4CvA+fEtnCf8G9NbiJhwEar0Be3CFXIARiq8xkgPU=,tag:uSNZCR59EgDHXDj6pPZjqg==,type:float]
    - ENC[AES256_GCM,data:V8IZ/MXXD7SZ7A==,iv:21OUC82JUSRuyNdvXtzVPQTq8tW+gE5oHZacO9IaU+A=,tag:bQFXftLZsUPz7DmToMxhnA==,type:float]
    - ENC[AES256_GCM,data:DFf5/IOirQ==,iv:e/W1P26g9ciA653RgmjcXZgn7jUi0RVpynNh8bxapx4=,tag:cO3eCvm52x0+qjnFjX4f5w==,type:float]
    - ENC[AES256_GCM,data:ME0=,iv:pzS0ocIStz5V/xSaJvHnPtBgQYPMO0e8s0r3myRCctE=,tag:ATeXetUxJKTpPdjLBVicAQ==,type:int]
flags:
    "on": ENC[AES256_GCM,data:Br2AmA==,iv:RH/JU/SuPVJ0o1Q4mp9i/8JjfV4DRf7hhjo53meQrKA=,tag:VlJpCYLUh0BA7wsMSv+kxQ==,type:bool]
    "off": ENC[AES256_GCM,data:I3ncRsI=,iv:VHKgm0HQTSsibBq43wJguKa/D02pKMY61AJkaEv63I8=,tag:zO7v0iK3DGzJ9nel9QCHqw==,type:bool]
nothing: null
empty: ""
none: []
blank: {}
day: ENC[AES256_GCM,data:FtFOCB6WU6wwel6zpY43mdqpaTI=,iv:h6tvrZQQLeu/Iyj1MQ8dG++G2rPRvouVehrfH9gKS/4=,tag:z19woZdVYNgikiMiumtR2Q==,type:time]
moment: ENC[AES256_GCM,data:9Kt7jSnSdQHbXO+s2BYUE/ViiK8=,iv:3hdrZPwrDUM1VO7M89xmtvko5o+dU+sLBrF92vHLwkk=,tag:+s52r3AV9RgEBxs9A61oaw==,type:time]
looks_like:
    - ENC[AES256_GCM,data:aKAmng==,iv:s/GzPMWok10iHAEhIGiKGXnL/W/skLR0ms7QUcpfqW4=,tag:tw5HVKYda56jom+q9RbyYA==,type:str]
    - ENC[AES256_GCM,data:YztV,iv:ZiAIquatyOfsEOPLN9T9K6LPND4qdXleMRL8dJz6nLw=,tag:NNqas2sfC7aa8c/yRHcGjQ==,type:str]
    - ENC[AES256_GCM,data:mywamA==,iv:7e9i5Z+4NLriN1xh7l4TY2AQ3DL+BdCPQ3lFUqmdv/w=,tag:2uT6HcWb+U4lKm2F2P0yRw==,type:str]
    - ENC[AES256_GCM,data:P95T,iv:+jEvzW8Yg1k7R9uM7/shbpsGYCfNXitQt9LgriXk8xg=,tag:U3wVQIxyNMFCZkGEiCSSzQ==,type:str]
    - ENC[AES256_GCM,data:VQ==,iv:Ru4Evlv8izugMQBjA1X+X8BQ9Z2UtXoHMI5GzCrrFkw=,tag:6VdZ5oPoYLDMljDK5N3MgQ==,type:str]
    - ENC[AES256_GCM,data:i1+3,iv:F52aqp230Wy7Jq3SwDnRhtuWVLJ3QxEFrSyT+/TZj2M=,tag:kj168MVIF/Mb7zAs7W3bEg==,type:str]
    - ENC[AES256_GCM,data:rmmzTpCzLv2hLg==,iv:aGhGEa4hlYNajeLCKTV7ZiN8rpTb5ySkqQdJFJ20yfM=,tag:LmWurDOkQ3feYU+5a/yGMQ==,type:str]
    - ENC[AES256_GCM,data:U3o7RSc=,iv:U4CpUn2yg9lUrNHqwxO3GmJHIMdcCHEL5mea61UiDfY=,tag:kzHX4ADGuXVOC3CCdw+6AA==,type:str]
    - ENC[AES256_GCM,data:+Ex1TAU=,iv:NG+lSBgoSlaegicNYwH4cgj5aBrKja3v6TJxPCn/x/s=,tag:LwUXxcKm3eF3yRoq7kz0dg==,type:str]
    - ENC[AES256_GCM,data:YgQ5,iv:qA1iSSzOKZaPt0Dln9BdXp3KrmedcoxbJfdkbk0L9Sw=,tag:1/y4aHG5DrlGjC/wHPygHw==,type:str]
    - ENC[AES256_GCM,data:BUZjRg==,iv:Im7eZYOqyJHtu7p4PU/2l0kZHUS95bSTfC+Cs8NZ0J4=,tag:iuNqiG+ZZKWcFkOqyxSHgw==,type:str]
awkward:
    - ENC[AES256_GCM,data:YzUSYg==,iv:dVcpj+FG62AaBjuX6T+qHlAsbK3A//IUBDH+wS3mZBo=,tag:JTvZx+3hgOvUc6F7TUsMhQ==,type:str]
    - ENC[AES256_GCM,data:1vqEIw==,iv:4LB5/Sy94hxpmfQnmEQmF5YeZvfgfdb7cbsbe4fQxFw=,tag:2BT20skMD6zPsYd3Mgt6Xg==,type:str]
    - ENC[AES256_GCM,data:YAgX,iv:5c8n73gfT90xz8piePBH9Bp+lRIpgDE85dtZWcwnkOk=,tag:cQkUV0iuvptZOoHaNmIEsQ==,type:str]
    - ENC[AES256_GCM,data:jpo=,iv:8/2g7g/2uZrxwqIZi6rD5hVAQ4WG52kl+iDSvo8YwPQ=,tag:C6BIXf2naE5KFf275xfrPw==,type:str]
    - ENC[AES256_GCM,data:G+XJ1mo=,iv:dOWeBzjOWP51mpRvMSeKOgRaz8TVs/CNG1Rx5sI6fSU=,tag:uHpzIoHeyt32qz9lCw0AaQ==,type:str]
    - ENC[AES256_GCM,data:3pT7bA==,iv:M7Fbu3Yy9xUUzH1FNgKAoHMybq855LFB936BBtsG8rY=,tag:4e5PpqszhLjZdcr153zUCw==,type:str]
    - ENC[AES256_GCM,data:KBlQ,iv:SHgLc3WaNo/o5wBp2fJXHV9n2ZhQrw5DjWovGfj23r4=,tag:FVQgXku+FOj71INxhUv5dQ==,type:str]
    - ENC[AES256_GCM,data:czYS4xKMQb4=,iv:TKAePzgHdr1Xeozk8dpw59MjIvvvHd9Wm7YBfid0lBo=,tag:h4ezEG3iCfpKgcbmwFpq1A==,type:str]
    - ENC[AES256_GCM,data:2r8OrFBG,iv:SKJW4zzj5AF2WFPQBCm+BcfU5e4UHPLN5FKWqljGj58=,tag:BO1SJqmYSkOLjkyppC/xjQ==,type:str]
    - ENC[AES256_GCM,data:/27ATYE=,iv:xt9tBy9UnB+YnYRXB9i48vPeyG9CByodtSspuml8Jkw=,tag:sWSNOuRGBi0HtxF7htRtiQ==,type:str]
    - ENC[AES256_GCM,data:Uh8QDLT3FGV1aw==,iv:Ud4H7/mZDHfLCW9D+PplZDnLvM1Ode/U5F/LyHlLGw8=,tag:eWRyg3bI/JfltuKT1T0TfA==,type:str]
    - ENC[AES256_GCM,data:5eY=,iv:SH40REHqzdUIT1rZgvx9gC1S/4KsKWUsxGzS1ug/vj8=,tag:66Gj/YSxXNdEAwAQY9H+Ug==,type:str]
    - ENC[AES256_GCM,data:uogC9A==,iv:oW76Dd+rkioqHdxd9L9pHvABTO75v1Hwee93cVrdgng=,tag:SG3kq5gx2G1wvlylvI4gww==,type:str]
pem: ENC[AES256_GCM,data:cI8jyb44uCzzG3TQPsSyg1XZDoYauQ==,iv:yWGGejZcZlnD5jFuwrejP3SFyTiqeSk2zaaXq6bWoFM=,tag:BZ5OkCV240Tzckeek+jGaw==,type:str]
stripped: ENC[AES256_GCM,data:Fl6T5BAyTw==,iv:IWUCLJplA7y0sn37br8SQt5WqTjHsCMqqIDHkUWOm6o=,tag:3IPZCpSvLiXgep08r+hRnw==,type:str]
kept: ENC[AES256_GCM,data:QUewTRw=,iv:KvJ4bQfGlDMKcIwaMCv3sSyEwhgNrRhoup325GPXhgA=,tag:8aPVzl89FaShWcsb6ez6Gw==,type:str]
spaced: ENC[AES256_GCM,data:/FDt7pI+wN4=,iv:sOYtSRVlEX7IjgGWgxUTd8cTS9Pn1ZepQjOXqqiRNvw=,tag:f0vV8/rOk59StMSOwGY2nA==,type:str]
nested:
    #ENC[AES256_GCM,data:SB986dRyD7XtymKvgQ6qZw==,iv:qF2rlBbw0H/uGXwl67OL0xMDF6uKBVTG7PrfXUJ5ZzY=,tag:/iqTtRw973T3sX9+04yK9g==,type:comment]
    #ENC[AES256_GCM,data:mAJN7Wfpsg==,iv:GgTdFcRx/rmrfG+xFobqZfaIiwv6OvNeqaF42hQXPTg=,tag:yfEaeN3I2qzErzYTNaagpw==,type:comment]
    user: ENC[AES256_GCM,data:Rdvrf+ra,iv:9LbDkgIZwHpsfis1gic5sBUEVIXwJyzaJpheUmjerJs=,tag:Dqi7KSKbF0o6yU449SVfuQ==,type:str]
    list:
        - ENC[AES256_GCM,data:tPFXSpl/1NYy79GaKAyYmg==,iv:F6N76NWuW1gHn3L1s9xfkQo9i72BEKSFYHzwEztI7gI=,tag:tsnH+qEGSdYQilLCGH3V7w==,type:comment]
        - name: ENC[AES256_GCM,data:UA==,iv:j1Ai998tZPgJsJBS4L6+26gHVhVAszUTG3v8ORgRb8E=,tag:BSCEaGlqAzm/sa5mKsOrjw==,type:str]
          inner:
            deep:
                - ENC[AES256_GCM,data:pA==,iv:KPUCGTsxSwE2sZuLTxCvpK3Xg2C+6tQAg0HgehWW6V4=,tag:2pRhzyA5gZXI6INXCLBSDA==,type:str]
                - - ENC[AES256_GCM,data:jA==,iv:dDCileEwgLkWkzTX3MYceSai6UBypbak++Iw6BzsGxw=,tag:qXxHvy6jROpzntoAigK5Yw==,type:str]
                  - ENC[AES256_GCM,data:3g==,iv:NQuDOMqA3gN016RDJkAsOrKgRmf1HKaTY1jwXEyEuUg=,tag:s3D/U4rv7ksWjnlO45r37A==,type:str]
          text: ENC[AES256_GCM,data:M3ili38=,iv:o+tO9UcM12mhE/YNfDZaWDYwnWyVPkrEeh+12p14Wi4=,tag:3GTszJS5m6E13QuWKEH39w==,type:str]
        - ENC[AES256_GCM,data:nhXJcL4=,iv:Rc6+7FN+av8aJJn8xtWdkkHkyGpxUT3bI/mO/dKEO3s=,tag:ARHwZeteh5ivycHXiLkRKg==,type:str]
        - ENC[AES256_GCM,data:6hftl02B0Xcbi3ifQkkQKw==,iv:KYGkkd7ZSZeJv/RHasEsu6QPCfbESxYl1rro75AwNOo=,tag:dW1SpI+Dux0mdUhHuBcMXg==,type:comment]
note_unencrypted:
    text: readable words
    values:
        - 7
        - 1.25
        - true
        - 2024-01-02T00:00:00Z
#ENC[AES256_GCM,data:cdGTvRVwldhx,iv:VSV4Q2VgICih8fJcXboUgBDctXd/QkoVBeloYGSiyqw=,tag:2waB8jCFpk9WfeuO//gCxA==,type:comment]
sops:
    age:
        - recipient: age1vzn2e5p6vf2vnjs0dyutszhn74duxc7xgxcd9uudx603uxq3lcdq86hj0j
          enc: |
            -----BEGIN AGE ENCRYPTED FILE-----
            YWdlLWVuY3J5cHRpb24ub3JnL3YxCi0+IFgyNTUxOSB2dS9wdXY2eHUxTGx3ZElx
            d1FQeml1WVBVRTVhdkZXcHh1UkE2dUQwcUFRCkVSNnRkVVZHUElwYUZneG1DSDVx
            bFhzMTZiOVdWQlljY0Qzd0JzQWZ3YU0KLS0tIGNQaksxT2VvaE1aY01tdkJjRWF3
            Uzl6ejR6N2ErZzJCRmd5c3d4cGozSlUKvP9+Vf0TeCpwXiGh39COt/eDvJOCDvo+
            eFpAjtpkRrNzu3Wzpv948HMGBxM1ZrbCdWHw6O/TB/CDR0lnbKNfTw==
            -----END AGE ENCRYPTED FILE-----
    lastmodified: "2026-12-20T02:32:34Z"
    mac: ENC[AES256_GCM,data:rRjlf9bKEK5V+4EFvaJ6QoCDN6/nAOA4ELl/oM/DLWtj/xUHX3Q7fIU04jPYJODFIWwhZSAnFFOWSNhqgxbPlmUa7sFPamtNoIu89j07IaczYn/xDEJ3qvcJN/M+QpvX5cBiy7l6Dj4E1tYX6jCXPAA86ZVEXB4qhR4VzZ9z0K8=,iv:jnlv70J9A+jvbNMQ2avOYxtx3ztci931rYxoMZz/ysc=,tag:YEVuaZ/AveTQrCzJ0sL4Fw==,type:str]
    unencrypted_suffix: _unencrypted
    version: 3.12.2
---
second: ENC[AES256_GCM,data:BUuuMYZ1y28=,iv:Td9pwPgXnX+TEBwIRas7jQnYbs+aft6G+PSzIK3ZQH8=,tag:XzgfKHI2N9rNT0kX99UpDw==,type:str]
sops:
    age:
        - recipient: age1vzn2e5p6vf2vnjs0dyutszhn74duxc7xgxcd9uudx603uxq3lcdq86hj0j
          enc: |
            -----BEGIN AGE ENCRYPTED FILE-----
            YWdlLWVuY3J5cHRpb24ub3JnL3YxCi0+IFgyNTUxOSB2dS9wdXY2eHUxTGx3ZElx
            d1FQeml1WVBVRTVhdkZXcHh1UkE2dUQwcUFRCkVSNnRkVVZHUElwYUZneG1DSDVx
            bFhzMTZiOVdWQlljY0Qzd0JzQWZ3YU0KLS0tIGNQaksxT2VvaE1aY01tdkJjRWF3
            Uzl6ejR6N2ErZzJCRmd5c3d4cGozSlUKvP9+Vf0TeCpwXiGh39COt/eDvJOCDvo+
            eFpAjtpkRrNzu3Wzpv948HMGBxM1ZrbCdWHw6O/TB/CDR0lnbKNfTw==
            -----END AGE ENCRYPTED FILE-----
    lastmodified: "2026-12-20T02:32:34Z"
    mac: ENC[AES256_GCM,data:rRjlf9bKEK5V+4EFvaJ6QoCDN6/nAOA4ELl/oM/DLWtj/xUHX3Q7fIU04jPYJODFIWwhZSAnFFOWSNhqgxbPlmUa7sFPamtNoIu89j07IaczYn/xDEJ3qvcJN/M+QpvX5cBiy7l6Dj4E1tYX6jCXPAA86ZVEXB4qhR4VzZ9z0K8=,iv:jnlv70J9A+jvbNMQ2avOYxtx3ztci931rYxoMZz/ysc=,tag:YEVuaZ/AveTQrCzJ0sL4Fw==,type:str]
    unencrypted_suffix: _unencrypted
    version: 3.12.2
